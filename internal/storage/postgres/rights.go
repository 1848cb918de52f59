package postgres

import "strings"

// GrantedGroup is the role whose members the private cluster admits over TCP.
const GrantedGroup = "colorbase_granted"

// OrderFunctions are those that an operator may call.
const OrderFunctions = "request_run, cancel_request, pause_schedule, resume_schedule, set_priority"

// Relations returns a query for the registry's tables, views and sequences. Users' own are not among them.
func Relations() string {
	return `SELECT oid::regclass FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v', 'S')
		AND CASE relkind WHEN 'S' THEN regexp_replace(relname, '_id_seq$', '') ELSE relname::text END
		    = ANY ('{` + strings.Join(append(Created(Ups(), "TABLE|VIEW"), versionTable), ",") + `}')`
}

// RenewRights returns SQL that gives each role in the table granted_roles what its
// rights come to in the present schema. It takes nothing away.
func RenewRights() string {
	return `DO $$
	DECLARE
		relations text := (SELECT string_agg(name::text, ', ') FROM (` + Relations() + `) own (name));
		granted   record;
	BEGIN
		IF to_regclass('granted_roles') IS NULL THEN
			RETURN;
		END IF;
		FOR granted IN SELECT rolname AS name, rights FROM granted_roles JOIN pg_roles ON rolname = name WHERE rights IS NOT NULL LOOP
			IF NOT has_database_privilege(granted.name, current_database(), 'CONNECT') THEN
				EXECUTE format('GRANT CONNECT ON DATABASE %I TO %I', current_database(), granted.name);
			END IF;
			IF NOT has_schema_privilege(granted.name, 'public', 'USAGE') THEN
				EXECUTE format('GRANT USAGE ON SCHEMA public TO %I', granted.name);
			END IF;
			EXECUTE format('GRANT SELECT ON %s TO %I', relations, granted.name);
			IF granted.rights <> 'reader' THEN
				EXECUTE format('GRANT INSERT ON colorings, bounds TO %I', granted.name);
			END IF;
			IF granted.rights = 'operator' THEN
				EXECUTE format('GRANT EXECUTE ON FUNCTION ` + OrderFunctions + ` TO %I', granted.name);
			END IF;
		END LOOP;
	END $$;`
}
