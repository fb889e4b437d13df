from familienarchiv.base.tables.command import SheetCommand
from person.sheets.columns import person_columns
from person.sheets.importer import import_persons


class Command(SheetCommand):
    help = "Import a list of persons from an xlsx, xls, ods, CSV or TSV file."
    importer = staticmethod(import_persons)
    columns = staticmethod(person_columns)
