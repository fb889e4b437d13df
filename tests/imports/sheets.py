"""Small spreadsheets in every format, and what the archive holds after importing them."""

import csv
import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from document.catalogue.importer import import_letters
from document.models import Document
from familienarchiv.base.tables.table import TableOptions
from person.models import Person, Relationship
from person.sheets.importer import import_persons
from tests.jobs import run_jobs


def as_csv(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def cells(text):
    """Rows from lines with "|" between their cells."""
    return [line.strip().split("|") for line in text.strip("\n").splitlines()]


def sheet(text):
    return as_csv(cells(text))


def as_xlsx(*sheets, names=(), merged=(), comments=()):
    """A cell may be a pair of a value and a number format. Merges and comments are on the first sheet."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "dd.mm.yyyy"}) as workbook:
        for index, rows in enumerate(sheets):
            sheet = workbook.add_worksheet(*names[index : index + 1])
            for area in merged if index == 0 else ():
                sheet.merge_range(area, "")
            for address, text in comments if index == 0 else ():
                sheet.write_comment(address, text)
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


def send(client, url, data):
    """The page that follows once the worker has done its part."""
    response = client.post(url, data)
    run_jobs()
    return client.get(response.url) if response.status_code == 302 else response


def upload(client, name, content):
    content = content.encode() if isinstance(content, str) else content
    return send(client, "/import/", {"file": SimpleUploadedFile(name, content)})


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


def letters_in_short():
    """Each letter as one line of what it has."""

    def line(each):
        sides = " > ".join(", ".join(names(side)) for side in (each.senders, each.receivers))
        parts = (each.signature, each.date.label, sides.strip(), each.place, each.summary, each.notes)
        return " | ".join(part for part in parts if part not in ("", ">"))

    return sorted(map(line, Document.objects.prefetch_related("senders", "receivers")))


def persons_in_short():
    """Each person as one line, with the last name between slashes."""

    def event(sign, date, place):
        said = f"{date.label if date.known or date.wording else ''} {place}".strip()
        return said and f"{sign} {said}"

    def line(each):
        name = (each.title, each.first_name, each.last_name and f"/{each.last_name}/")
        life = (event("*", each.birth, each.birth_place), event("†", each.death, each.death_place))
        parts = (*name, each.birth_name and f"geb. {each.birth_name}", *life, each.deceased and "†")
        return " | ".join(filter(None, (" ".join(filter(None, parts)), each.notes)))

    return sorted(map(line, Person.objects.all()))
