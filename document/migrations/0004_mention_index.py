"""Written by hand. An index on the text itself is right however the text was written."""

from django.db import migrations

# The pattern is that of `person.mentions.MENTION`. The high cost keeps the planner on the index.
CREATE = r"""
CREATE FUNCTION mentioned_person_ids(body text) RETURNS text[]
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 5000
RETURN ARRAY(SELECT hit[1] FROM regexp_matches(body, '@\[[^][\n]+\]\(([0-9a-f-]{36})\)', 'g') AS hit);

CREATE INDEX document_by_mention ON document_document USING gin (mentioned_person_ids(transcription));
"""


class Migration(migrations.Migration):
    dependencies = [("document", "0003_scans_and_transcriptions")]
    operations = [migrations.RunSQL(CREATE, "DROP FUNCTION mentioned_person_ids CASCADE")]
