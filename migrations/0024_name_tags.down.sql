DROP VIEW instance_tags;
DROP TABLE name_tags;
