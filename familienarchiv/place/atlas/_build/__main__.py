import json
from collections import defaultdict
from itertools import product
from typing import Any

import shapely

from familienarchiv.place.atlas._build import names, outlines
from familienarchiv.place.atlas.ground import FOLDER, SHEETS_FROM, VILLAGES_FROM
from familienarchiv.place.atlas.plane import SHEET, UNIT_ZOOM, WORLD
from familienarchiv.place.gazetteer._build.sources import read_towns

WORLD_PIXEL = 2 ** (UNIT_ZOOM - SHEETS_FROM + 1)
LONG_RIVER = 60 * WORLD_PIXEL


def write(name: str, **content: Any) -> None:
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    (FOLDER / f"{name}.json").write_text(text + "\n", "utf-8")


def main() -> None:
    for old in FOLDER.glob("*.json"):
        old.unlink()
    towns = defaultdict(list)
    for town in names.towns(read_towns()):
        sheet = f"{town.x // SHEET}-{town.y // SHEET}"
        if town.zoom < SHEETS_FROM:
            sheet = "world"
        elif town.zoom >= VILLAGES_FROM:
            sheet += "-villages"
        towns[sheet].append(town)

    rivers = outlines.rivers("i")
    shore_tree, river_tree = shapely.STRtree(outlines.shores("i", pixel=1.5)), shapely.STRtree(rivers)
    for column, row in product(range(WORLD // SHEET), repeat=2):
        name = f"{column}-{row}"
        if shores := outlines.on_sheet(shore_tree, column, row):
            write(name, shores=shores, rivers=outlines.on_sheet(river_tree, column, row), towns=towns[name])
        if villages := towns[f"{name}-villages"]:
            write(f"{name}-villages", shores=[], rivers=[], towns=villages)

    long_rivers = [river.simplify(WORLD_PIXEL / 2) for river in rivers if river.length > LONG_RIVER]
    write(
        "world",
        shores=outlines.encoded(outlines.shores("l", WORLD_PIXEL)),
        rivers=outlines.encoded(long_rivers),
        towns=towns["world"],
        seas=names.seas(),
        sheets=sorted(path.stem for path in FOLDER.glob("*.json")),
    )
    sizes = [path.stat().st_size for path in FOLDER.glob("*.json")]
    print(f"{len(sizes)} files, {sum(sizes):,} bytes")


main()
