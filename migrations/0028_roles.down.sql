DROP TABLE granted_roles;
