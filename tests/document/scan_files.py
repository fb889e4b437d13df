"""Small scans and layout files, made on the spot."""

import io
import struct

import pillow_heif
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw, ImageFont

from document.queries.pages import pages_of
from document.services.scans import add_scan
from tests.jobs import run_jobs

pillow_heif.register_heif_opener()


def marked(size=(80, 120), shade=255):
    """A light page with a black top left corner, which shows how it is turned."""
    image = Image.new("RGB", size, (shade,) * 3)
    image.paste("black", (0, 0, size[0] // 3, size[1] // 3))
    return image


def dark_corner(image):
    grey, (width, height) = image.convert("L"), image.size
    corners = {"top left": (3, 3), "top right": (width - 4, 3)}
    corners |= {"bottom left": (3, height - 4), "bottom right": (width - 4, height - 4)}
    return min(corners, key=lambda name: grey.getpixel(corners[name]))


def typed(*lines):
    image = Image.new("L", (900, 500), "white")
    ImageDraw.Draw(image).text((90, 100), "\n".join(lines), font=ImageFont.load_default(40), spacing=16)
    return image


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def tiff(*frames, order="<"):
    """Each frame is (width, height, samples, tags), uncompressed, with its description before its samples.

    `samples` is a list of planes where they are separate. A float among the tags is a resolution.
    """
    out = bytearray({"<": b"II*\0", ">": b"MM\0*"}[order] + struct.pack(order + "I", 8))
    for number, (width, height, samples, tags) in enumerate(frames, 1):
        planes = samples if isinstance(samples, list) else [samples]
        start = len(out) + 1024
        offsets = tuple(start + index * len(planes[0]) for index in range(len(planes)))
        tags = {256: width, 257: height, 258: 8, 262: 1, 273: offsets, 279: tuple(map(len, planes)), **tags}
        table, beside = struct.pack(order + "H", len(tags)), b""
        for tag, value in sorted(tags.items()):
            values = value if isinstance(value, tuple) else (value,)
            if isinstance(value, float):
                kind, packed = 5, struct.pack(order + "II", int(value), 1)
            else:
                kind, code = (4, "I") if tag in (254, 273, 279) else (3, "H")
                packed = struct.pack(f"{order}{len(values)}{code}", *values)
            if len(packed) > 4:
                packed, beside = struct.pack(order + "I", len(out) + 512 + len(beside)), beside + packed
            table += struct.pack(order + "HHI4s", tag, kind, len(values), packed)
        content = b"".join(planes)
        table += struct.pack(order + "I", start + len(content) if number < len(frames) else 0)
        out += table.ljust(512, b"\0") + beside.ljust(512, b"\0") + content
    return bytes(out)


def grey_frame(image, tags=None):
    return (*image.size, image.convert("L").tobytes(), tags or {})


def upload(name, content):
    return SimpleUploadedFile(name, content)


def add_pages(document, *images):
    for number, image in enumerate(images, document.pages.count() + 1):
        add_scan(actor=None, document_id=document.pk, file=upload(f"seite{number}.png", saved(image)))
    run_jobs()
    return pages_of([document.pk])[document.pk]


def pdf(*lines, pages=1, page_keys="", trailer="", letters=None, annotations=(), direction="1 0 0 1"):
    """400 × 600 points, with the first line's baseline 100 from the left and from the top.

    `letters` says what the font claims that some of its glyphs stand for.
    """
    claims = [
        f"<{ord(glyph):02x}><{claim.encode('utf-16-be').hex()}>" for glyph, claim in (letters or {}).items()
    ]
    table = f"begincmap {len(claims)} beginbfchar {' '.join(claims)} endbfchar endcmap"
    font = "/Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding"
    font += f"/ToUnicode {5 + pages} 0 R" if letters else ""
    fields = " ".join(f"{6 + pages + number} 0 R" for number in range(len(annotations)))
    form = f"/AcroForm<</Fields[{fields}]/DR 4 0 R/DA(/F 12 Tf 0 g)>>" if annotations else ""
    page_keys += f"/Annots[{fields}]" if annotations else ""
    text = (
        f"BT /F 12 Tf 14 TL {direction} 100 500 Tm " + " ".join(f"({line}) Tj T*" for line in lines) + " ET"
    )
    page = f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 600]/Contents 3 0 R/Resources 4 0 R{page_keys}>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{form}>>",
        f"<</Type/Pages/Count {pages}/Kids[{' '.join(f'{5 + n} 0 R' for n in range(pages))}]>>",
        f"<</Length {len(text)}>>\nstream\n{text}\nendstream",
        f"<</Font<</F<<{font}>>>>>>",
        *[page] * pages,
        f"<</Length {len(table)}>>\nstream\n{table}\nendstream",
        *(f"<</Type/Annot{keys}>>" for keys in annotations),
    ]
    body, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    end = f"trailer\n<</Root 1 0 R/Size {len(objects) + 1}{trailer}>>\nstartxref\n{len(body)}\n%%EOF"
    return (body + table + end).encode("cp1252")


def encrypted_pdf():
    keys = f"/Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>"
    return pdf("geheim", trailer=f"/ID[<00><00>]/Encrypt<<{keys}>>")


def page_xml(image="x.jpg", greeting="Liebe Mutter!"):
    """As Transkribus writes it, with the regions stored against their reading order."""
    return f"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2013-07-15">
  <Page imageFilename="{image}" imageWidth="1000" imageHeight="1500">
    <ReadingOrder><OrderedGroup id="g">
      <RegionRefIndexed index="1" regionRef="end"/><RegionRefIndexed index="0" regionRef="start"/>
    </OrderedGroup></ReadingOrder>
    <TextRegion id="end"><Coords points="500,1200 900,1200 900,1350 500,1350"/>
      <TextEquiv><Unicode>Viele Grüße
Dein Karl</Unicode></TextEquiv>
    </TextRegion>
    <TextRegion id="start"><Coords points="0,0 1000,0 1000,400 0,400"/>
      <TextLine id="l"><Coords points="100,150 600,150 600,300 100,300"/>
        <Word id="w"><TextEquiv><Unicode>Liebe</Unicode></TextEquiv></Word>
        <TextEquiv index="2"><Unicode>Lieber Mut</Unicode></TextEquiv>
        <TextEquiv index="1"><Unicode>{greeting}</Unicode></TextEquiv>
      </TextLine>
      <TextEquiv><Unicode>{greeting}</Unicode></TextEquiv>
    </TextRegion>
  </Page>
</PcGts>"""


ALTO = """<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v2#">
  <Description><MeasurementUnit>mm10</MeasurementUnit></Description>
  <Layout><Page WIDTH="2000" HEIGHT="3000"><PrintSpace><ComposedBlock><TextBlock ID="b">
    <TextLine HPOS="200" VPOS="300" WIDTH="1000.0" HEIGHT="150">
      <String CONTENT="Grüße"/><SP/><String CONTENT="die"/><SP/><String CONTENT="Kin"/><HYP CONTENT="¬"/>
    </TextLine>
    <TextLine><String CONTENT="der" HPOS="200" VPOS="450" WIDTH="300" HEIGHT="150"/></TextLine>
  </TextBlock></ComposedBlock></PrintSpace></Page></Layout>
</alto>"""


def edges(region):
    return tuple(round(edge, 2) for edge in (region.left, region.top, region.right, region.bottom))
