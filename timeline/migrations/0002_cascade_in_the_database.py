"""Django cascades in Python only. The two join tables cascade in the database as well."""

from django.db import migrations

CASCADE = """
DO $$
DECLARE link record;
BEGIN
    FOR link IN
        SELECT conrelid::regclass AS tab, conname, pg_get_constraintdef(oid) AS definition FROM pg_constraint
        WHERE contype = 'f' AND conrelid IN ('timeline_event_persons'::regclass, 'timeline_event_documents'::regclass)
    LOOP
        EXECUTE format(
            'ALTER TABLE %s DROP CONSTRAINT %2$I, ADD CONSTRAINT %2$I %s', link.tab, link.conname,
            replace(link.definition, ' DEFERRABLE', ' ON DELETE CASCADE DEFERRABLE')
        );
    END LOOP;
END $$
"""


class Migration(migrations.Migration):
    dependencies = [("timeline", "0001_initial")]

    # The tables go with the first migration, so there is nothing to take back.
    operations = [migrations.RunSQL([CASCADE], migrations.RunSQL.noop)]
