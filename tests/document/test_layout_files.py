"""PAGE XML and ALTO as Transkribus, eScriptorium and others write them: marks, order and names."""

import io
import zipfile

import pytest

from document.queries.documents import get_document
from document.queries.transcription import current_transcription, transcription_html
from document.services.scans import add_scan
from document.transcript.layout_files import read_layout
from document.transcript.page_names import PageName, pages_by_name
from person.mentions import mention
from tests.document.scan_files import ALTO, marked, page_xml, saved, upload
from tests.factories import make_document, make_person
from tests.support import html, raises_code, text_of


def page(*parts):
    return f'<PcGts><Page imageWidth="9" imageHeight="9">{"".join(parts)}</Page></PcGts>'


def line(text, keys="", inside=""):
    return f"<TextLine {keys}>{inside}<TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>"


def region(name, inside=None, keys="", tag="TextRegion"):
    return f'<{tag} id="{name}" {keys}>{line(name) if inside is None else inside}</{tag}>'


def order(*names, group="OrderedGroup"):
    entries = [
        name.replace(" ", f' index="{index}" ', 1)
        if name.startswith("<")
        else f'<RegionRefIndexed index="{index}" regionRef="{name}"/>'
        for index, name in enumerate(names)
    ]
    return f"<{group} >{''.join(reversed(entries))}</{group}>"


def alto(*blocks, head=""):
    return f'<alto>{head}<Layout><Page WIDTH="9" HEIGHT="9">{"".join(blocks)}</Page></Layout></alto>'


def block(name, following=""):
    row = f'<TextLine ID="l{name}"><String CONTENT="{name}"/></TextLine>'
    return f'<TextBlock ID="{name}" IDNEXT="{following}">{row}</TextBlock>'


def texts(content):
    return [row.text for layout in read_layout(content.encode(), "a.xml") for row in layout.lines]


def role(row, column):
    return f'<Roles><TableCellRole rowIndex="{row}" columnIndex="{column}"/></Roles>'


def cell(name, row, column):
    return region(name, keys=f'row="{row}" col="{column}"', tag="TableCell")


ORDERS = {
    "table between paragraphs": page(
        f"<ReadingOrder>{order('1', 't', '6')}</ReadingOrder>",
        region("6"),
        region(
            "t", cell("2", 0, 0) + cell("4", 10, 0) + cell("3", 0, 1) + cell("5", 10, 1), tag="TableRegion"
        ),
        region("1"),
    ),
    "table with roles": page(
        region("t", region("b", role(1, 0) + line(2)) + region("a", role(0, 3) + line(1)), tag="TableRegion")
    ),
    "line index": page(region("r", line(3, 'index="10"') + line(1, 'index="0"') + line(2, 'index="9"'))),
    "order in custom": page(
        region("3", keys='custom="readingOrder {index:1;}"'),
        region(
            "r",
            line(2, 'custom="readingOrder {index:1;}"') + line(1, 'custom="readingOrder {index:0;}"'),
            'custom="structure {type:heading;} readingOrder {index:0;}"',
        ),
    ),
    "a line without a number": page(region("r", line(2, 'index="1"') + line(3) + line(1, 'index="0"'))),
    "nested groups, and a region left out": page(
        f"<ReadingOrder>{order('1', order('2', '3', group='OrderedGroupIndexed'), '4')}</ReadingOrder>",
        *map(region, "53412"),
    ),
    "nested regions": page(
        f"<ReadingOrder>{order('outer', '3', '4')}</ReadingOrder>",
        region("3"),
        region("outer", region("1") + region("4") + region("2")),
    ),
    "IDNEXT": alto(block("3"), block("1", "2"), block("4"), block("2", "3")),
    "IDNEXT in a circle and into nothing": alto(
        block("1", "x"), block("2", "3"), block("4", "2"), block("3", "4")
    ),
    "IDNEXT between composed blocks": alto(
        f'<ComposedBlock ID="b">{block("3")}{block("4")}</ComposedBlock>',
        f'<ComposedBlock ID="a" IDNEXT="b">{block("1")}{block("2")}</ComposedBlock>',
    ),
    "ALTO reading order": alto(
        block("4"),
        block("3"),
        f'<ComposedBlock ID="a">{block("1")}{block("2")}</ComposedBlock>',
        head='<ReadingOrder><OrderedGroup><ElementRef REF="a"/><ElementRef REF="l3 4"/>'
        "</OrderedGroup></ReadingOrder>",
    ),
    "ALTO pages": "<alto><Layout>"
    + "".join(f'<Page PHYSICAL_IMG_NR="{number}">{block(number)}</Page>' for number in "21")
    + "</Layout></alto>",
}


@pytest.mark.parametrize("name", ORDERS)
def test_text_comes_in_the_order_of_its_numbers(name):
    found = texts(ORDERS[name])
    assert found == list("123456"[: ORDERS[name].count("<TextLine")])


def span(name, offset, length, more=""):
    return f"{name} {{offset:{offset}; length:{length};{more}}} "


def strike(offset, length):
    return span("textStyle", offset, length, "strikethrough:true;")


@pytest.mark.parametrize(
    ("text", "custom", "expected"),
    [
        (
            "komme nicht am Montag",
            strike(6, 5) + span("unclear", 15, 6),
            "komme [gestrichen: nicht] am [Montag?]",
        ),
        ("und bringe  mit", span("gap", 11, 0), "und bringe […] mit"),
        ("und bringe ... mit", span("gap", 10, 5), "und bringe […] mit"),
        ("und bringe", span("gap", 99, 0), "und bringe[…]"),
        ("", span("gap", 0, 0), "[…]"),
        ("  gar nicht so", strike(5, 7), "gar [gestrichen: nicht] so"),
        ("gar nicht so", strike(0, 9) + span("unclear", 4, 8), "[gestrichen: gar [nicht?]] [so?]"),
        ("gar nicht", strike(0, 3) + strike(3, 99), "[gestrichen: gar nicht]"),
        ("\U0001d504 nicht so", strike(3, 5), "\U0001d504 [gestrichen: nicht] so"),
        ("in [Köln?] {0}", span("unclear", 3, 7) + strike(11, 3), "in [Köln?] [gestrichen: {0}]"),
        ("Weihnachten", span("supplied", 8, 3), "Weihnach[ten]"),
        ("Karl", span("person", 0, 4) + span("textStyle", 0, 4, "strikethrough:false;"), "Karl"),
        ("Karl", span("unclear", -1, "x") + "} {{ gap", "Karl"),
    ],
)
def test_what_was_marked_in_transkribus_stays_marked(text, custom, expected):
    assert texts(page(region("r", line(text, f'custom="{custom}"')))) == [expected]


def test_the_formats_own_ways_to_strike_out():
    def word(text, style=""):
        return f"<Word>{style}<TextEquiv><Unicode>{text}</Unicode></TextEquiv></Word>"

    words = word("so") + word("so", '<TextStyle strikethrough="true"/>') + word("gut")
    for text in ("so so gut", ""):
        assert texts(page(region("r", line(text, inside=words)))) == ["so [gestrichen: so] gut"]
    strings = '<String CONTENT="so" STYLE="bold strikethrough"/><String CONTENT="so" STYLEREFS="a s"/>'
    styles = '<Styles><TextStyle ID="s" FONTSTYLE="strikethrough"/></Styles>'
    content = alto(
        f'<TextBlock><TextLine>{strings}<String CONTENT="gut"/></TextLine></TextBlock>', head=styles
    )
    assert texts(content) == ["[gestrichen: so so] gut"]


def test_marks_are_shown_on_the_letters_page_and_in_search_results(as_curator, as_reader):
    document = make_document()
    custom = strike(10, 15) + span("unclear", 29, 6) + span("gap", 36, 0)
    content = page(region("r", line("Ich komme &lt;b&gt; keineswegs. am Montag ", f'custom="{custom}"')))
    files = {"action": "import", "uploads": upload("a.xml", content.encode())}
    as_curator.post(f"/dokumente/{document.pk}/texterkennung/", files)

    shown = html(as_reader.get(document.get_absolute_url())).select_one(".letter-text")
    assert shown.get_text() == "Ich komme <b> keineswegs. am [Montag?] […]"
    assert [text_of(each) for each in shown.select("del, .doubt")] == ["<b> keineswegs.", "[Montag?]", "[…]"]
    for query, hit in (("keineswegs", "del mark"), ("Montag", "mark")):
        found = html(as_reader.get("/suche/", {"q": query})).select_one("main")
        assert "Ich komme <b> keineswegs. am [Montag?] […]" in found.get_text()
        assert "".join(each.get_text() for each in found.select("del")) == "<b> keineswegs."
        assert text_of(found.select_one(hit)) == query


def test_a_typed_strike_may_hold_a_mention_a_doubt_and_a_line_break(db):
    text = f"[Gestrichen: an {mention('Ida', make_person().pk)}\nin [Köln?]] und [gestrichen: offen"
    [shown] = transcription_html([text])
    assert shown.startswith('<del title="Im Original durchgestrichen">an <a class="mention"')
    assert shown.endswith('Ida</a>\nin <i class="doubt">[Köln?]</i></del> und [gestrichen: offen')


@pytest.mark.parametrize(
    ("images", "files", "expected"),
    [
        (["0001_IMG_1.jpg", "0002_IMG_2.jpg"], ["IMG_2.JPG", "IMG_1.png"], {0: 1, 1: 0}),
        (["0001_a.jpg"], ["a.jpg", "0001_a.jpg"], {0: 1}),
        (["0007_Gru\u0308ße_v._1.5.jpg"], ["x.jpg", "Grüße v. 1.5.tiff"], {0: 1}),
        (["0002_p002.jpg", "Brief.pdf_page_1.png"], ["Brief.pdf", "Brief.pdf"], {0: 1, 1: 0}),
        (["0002_p002.jpg"], ["Umschlag.jpg", "Brief.pdf", "Brief.pdf"], {}),
        (["a.jpg", "0002_a.jpg", "b.jpg", ""], ["a.jpg", "b.jpg", "b.png", ".jpg"], {}),
    ],
)
def test_a_layout_finds_its_page_by_name(images, files, expected):
    names = [PageName(name, files[: index + 1].count(name)) for index, name in enumerate(files)]
    assert pages_by_name(images, names) == expected


def test_an_export_lands_on_the_pages_of_its_names_and_the_rest_in_order(as_curator):
    document, export = make_document(), io.BytesIO()
    for shade, name in enumerate(["IMG_2.png", "Umschlag.png", "IMG_1.png"]):
        add_scan(actor=None, document_id=document.pk, file=upload(name, saved(marked(shade=shade))))
    with zipfile.ZipFile(export, "w") as archive:
        archive.writestr("7/Brief/page/0001_IMG_1.xml", page_xml("0001_IMG_1.jpg", "Eins"))
        archive.writestr("7/Brief/alto/0002_IMG_2.xml", ALTO)
        archive.writestr("7/Brief/page/0003_neu.xml", page_xml("0003_neu.jpg", "Drei"))
    files = {"action": "import", "uploads": upload("export.zip", export.getvalue())}
    as_curator.post(f"/dokumente/{document.pk}/texterkennung/", files)

    blocks = current_transcription(get_document(document.pk)).blocks
    first_words = {each.region.page_id: each.text.split()[0] for each in reversed(blocks)}
    assert [first_words[each.pk] for each in document.pages.all()] == ["Grüße", "Drei", "Eins"]


def test_endless_nesting_is_refused():
    with raises_code("UNREADABLE_FILE"):
        texts(page("<TextRegion>" * 5000, "</TextRegion>" * 5000))
