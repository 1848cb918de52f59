SELECT set_config('colorbase.amending', 'on', true);
DELETE FROM citations WHERE shipped AND (published_name, colors) IN (('queen15_15', 15), ('queen16_16', 16), ('wap03a', 42), ('wap07a', 40));
SELECT set_config('colorbase.amending', '', true);
