from document.catalogue.columns import letter_columns
from document.catalogue.importer import import_letters
from familienarchiv.base.tables.command import SheetCommand


class Command(SheetCommand):
    help = "Import a list of letters from an xlsx, xls, ods, CSV or TSV file."
    importer = staticmethod(import_letters)
    columns = staticmethod(letter_columns)
