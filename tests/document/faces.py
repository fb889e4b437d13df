"""Photos with faces, and the metadata that photo programs write."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from document.models import Page
from document.queries.faces import faces_of
from document.services.faces import FaceValues, add_face
from document.services.scans import add_scan
from tests.document.scan_files import saved, upload
from tests.factories import make_document
from tests.jobs import run_jobs

#: Where the face is in `astronaut()`.
FACE = (0.345, 0.12, 0.53, 0.35)
RED = (0.1, 0.2, 0.3, 0.5)
BLUE = (0.7, 0.4, 0.9, 0.7)
_SCHEMAS = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "mwg-rs": "http://www.metadataworkinggroup.com/schemas/regions/",
    "stArea": "http://ns.adobe.com/xmp/sType/Area#",
    "stDim": "http://ns.adobe.com/xap/1.0/sType/Dimensions#",
    "MP": "http://ns.microsoft.com/photo/1.2/",
    "MPRI": "http://ns.microsoft.com/photo/1.2/t/RegionInfo#",
    "MPReg": "http://ns.microsoft.com/photo/1.2/t/Region#",
}


def astronaut():
    return Image.open(Path(__file__).with_name("samples") / "astronaut.jpg")


def group_photo(count=3):
    """A real face several times side by side, in sepia."""
    one = astronaut().crop((80, 0, 380, 512)).convert("L")
    group = Image.new("L", (one.width * count, one.height))
    for number in range(count):
        group.paste(ImageOps.mirror(one) if number % 2 else one, (number * one.width, 0))
    return ImageOps.colorize(group, (50, 30, 15), (245, 232, 205))


def patches(size=(300, 200)):
    """Two coloured patches stand in for faces, since a test can tell whether a frame is on one."""
    image = Image.new("RGB", size, "white")
    for box, colour in ((RED, "red"), (BLUE, "blue")):
        image.paste(colour, tuple(round(edge * side) for edge, side in zip(box, size * 2, strict=True)))
    return image


def colour_within(image, box):
    """The one colour that fills the frame, but for its rim."""
    left, top, right, bottom = (edge * side for edge, side in zip(box, image.size * 2, strict=True))
    shares = ((0.2, 0.5), (0.8, 0.5), (0.5, 0.2), (0.5, 0.8))
    spots = [
        image.convert("RGB").getpixel((left + x * (right - left), top + y * (bottom - top)))
        for x, y in shares
    ]
    names = {"white" if green > 128 else "red" if red > blue else "blue" for red, green, blue in spots}
    return names.pop() if len(names) == 1 else "mixed"


def make_photo(title="Am Strand", image=None, *, seeks=False, content=None, **fields):
    """Only one that `seeks` is searched for faces, which takes a child process."""
    photo = make_document(title, kind="PHOTO", **fields)
    add_scan(actor=None, document_id=photo.pk, file=upload("foto.jpg", content or saved(image or patches())))
    Page.objects.filter(document=photo).update(seeks_faces=seeks, seeks_sheet=False)
    run_jobs()
    return photo


def name(actor, photo, box, person=None, *, asked=False, page=None):
    values = FaceValues(box=box, person_id=person and person.pk, asked=asked)
    return add_face(
        actor=actor, document_id=photo.pk, page_id=(page or photo.pages.first()).pk, values=values
    )


def labels(photo):
    return [face.label for face in faces_of(photo.pk)]


def shown(photo):
    return sorted(person.display_name for person in photo.shown_persons.all())


def packet(body):
    names = " ".join(f'xmlns:{prefix}="{address}"' for prefix, address in _SCHEMAS.items())
    return (
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
        f'<rdf:RDF {names}><rdf:Description>{body}</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>'
    ).encode()


def working_group(*regions, size=(300, 200), elements=False, kind="Face"):
    def struct(tag, values, inner=""):
        if elements:
            fields = "".join(f"<{key}>{value}</{key}>" for key, value in values.items())
            return f'<{tag} rdf:parseType="Resource">{fields}{inner}</{tag}>'
        fields = " ".join(f'{key}="{value}"' for key, value in values.items())
        return f"<{tag}><rdf:Description {fields}>{inner}</rdf:Description></{tag}>"

    items = ""
    for called, (left, top, right, bottom) in regions:
        middle = {"stArea:x": (left + right) / 2, "stArea:y": (top + bottom) / 2}
        area = struct("mwg-rs:Area", middle | {"stArea:w": right - left, "stArea:h": bottom - top})
        items += struct("rdf:li", {"mwg-rs:Name": called, "mwg-rs:Type": kind}, area)
    applied = struct("mwg-rs:AppliedToDimensions", {"stDim:w": size[0], "stDim:h": size[1]})
    return struct(
        "mwg-rs:Regions", {}, f"{applied}<mwg-rs:RegionList><rdf:Bag>{items}</rdf:Bag></mwg-rs:RegionList>"
    )


def microsoft(*regions):
    items = "".join(
        f'<rdf:li MPReg:Rectangle="{left}, {top}, {right - left}, {bottom - top}" '
        f'MPReg:PersonDisplayName="{called}"/>'
        for called, (left, top, right, bottom) in regions
    )
    regions = f"<MPRI:Regions><rdf:Bag>{items}</rdf:Bag></MPRI:Regions>"
    return f'<MP:RegionInfo rdf:parseType="Resource">{regions}</MP:RegionInfo>'


def flatbed(places, lid=(250, 250, 250), border=(238, 230, 208)):
    """Each place is left, top and degrees."""
    glass = Image.new("RGB", (1240, 1754), lid)
    one = ImageOps.expand(group_photo(2).resize((440, 300)), 16, border).convert("RGBA")
    for left, top, degrees in places:
        lying = one.rotate(degrees, Image.Resampling.BICUBIC, expand=True)
        glass.paste(lying, (left, top), lying)
    noise = np.random.default_rng(0).normal(0, 2, (1754, 1240, 1))
    return Image.fromarray(np.clip(np.asarray(glass) + noise, 0, 255).astype(np.uint8))
