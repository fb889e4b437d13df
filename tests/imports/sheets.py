"""Small spreadsheets in every format, and what the archive holds after importing them."""

import csv
import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
from PIL import Image

from document.catalogue.importer import import_letters
from document.models import Document
from familienarchiv.base.tables.table import TableOptions
from person.models import Person, Relationship
from person.sheets.importer import import_persons


def as_csv(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def as_xlsx(*sheets):
    """A cell may be a pair of a value and a number format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "dd.mm.yyyy"}) as workbook:
        for rows in sheets:
            sheet = workbook.add_worksheet()
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write(y, x, cell[0], workbook.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(y, x, cell)
    return out.getvalue()


def as_ods(rows):
    def cell(value):
        if isinstance(value, datetime.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if isinstance(value, int):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in value.split("\n"))
        return f'<table:table-cell office:value-type="string">{lines}</table:table-cell>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Liste">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return as_zip({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def as_zip(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def picture(shade):
    out = io.BytesIO()
    Image.new("L", (20, 30), shade).save(out, "PNG")
    return out.getvalue()


def _run(importer, content, name="liste.csv", dry_run=False, **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return importer(actor=None, file=file, file_name=name, dry_run=dry_run, options=TableOptions(**options))


def letters_from(content, *arguments, **options):
    return _run(import_letters, content, *arguments, **options)


def persons_from(content, *arguments, **options):
    return _run(import_persons, content, *arguments, **options)


def changes(report):
    return dict(+report.created), dict(+report.updated)


def warned(report):
    return [f"{warning.where}: {warning.message}" for warning in report.warnings]


def names(persons):
    return sorted(person.display_name for person in persons.all())


def stored_letters():
    return sorted(
        (each.signature, each.title, each.date.label, names(each.senders), names(each.receivers), each.place,
         each.transcription, each.notes, each.kind, each.summary, sorted(tag.name for tag in each.tags.all()))
        for each in Document.objects.prefetch_related("senders", "receivers", "tags")
    )  # fmt: skip


def stored_persons():
    return sorted(
        (
            each.first_name,
            each.last_name,
            each.birth_name,
            each.sex,
            each.birth.label,
            each.death.label,
            each.notes,
        )
        for each in Person.objects.all()
    )


def stored_edges():
    def edge(each):
        ends = [each.person.display_name, each.related_person.display_name]
        return " ⚭ ".join(sorted(ends)) if each.relation_type == "SPOUSE_OF" else " > ".join(ends)

    return sorted(map(edge, Relationship.objects.select_related("person", "related_person")))
