-- The roles of "colorbase db grant". Colorbase gives them their rights anew after each migration and restore.

CREATE TABLE granted_roles (
    name       text PRIMARY KEY,
    rights     text CHECK (rights IN ('reader', 'submitter', 'operator')), -- NULL once revoked
    granted_by text NOT NULL DEFAULT session_user,
    granted_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE granted_roles IS
    'The last grant or revocation for each role; "colorbase db roles" lists them. A revocation stays, so that no restore undoes it.';
