"""Reads the words with which a file names a descent or a role."""

from person.gedcom.lines import Node

_PARENT_KINDS = {"adop": "ADOPTION", "fost": "FOSTER", "pfle": "FOSTER", "guar": "FOSTER"} | {
    "step": "STEP",
    "stie": "STEP",
    "birt": "BIRTH",
    "natu": "BIRTH",
}
_NOT_BY_BIRTH = ("seal", "othe")
_ROLE_WORDS = {
    "GODPARENT_OF": "godp godparent godfather godmother pate patin taufpate taufpatin",
    "FRIEND": "friend freund freundin",
    "NEIGHBOR": "nghbr neighbor neighbour nachbar nachbarin",
    "COLLEAGUE": "colleague kollege kollegin",
    "EMPLOYER": "employer arbeitgeber",
}
TYPE_OF_ROLE = {word: relation_type for relation_type, words in _ROLE_WORDS.items() for word in words.split()}


def role_of(line: Node) -> str:
    role = line.first("ROLE", "RELA")
    if role is None:
        return ""
    known = role.value.strip().lower() in TYPE_OF_ROLE
    return role.value.strip() if known else role.text("PHRASE") or role.value.strip()


def parent_kind(side: str, child_line: Node | None, pedigrees: list[Node], adoptions: list[Node]) -> str:
    by_side = "_FREL" if side == "HUSB" else "_MREL"
    words = [child_line.text(by_side), child_line.text("PEDI")] if child_line and child_line.children else []
    for adopters in adoptions:
        by = adopters.text("ADOP").upper()
        words.insert(0, "adopted" if by in ("", "BOTH", side) else "birth")
    for line in pedigrees:
        pedigree = line.first("PEDI")
        words += [line.text(by_side), line.text("PEDI"), pedigree.text("PHRASE") if pedigree else ""]
    for word in words:
        if kind := _PARENT_KINDS.get(word[:4].lower()):
            return kind
    return "OTHER" if any(word[:4].lower() in _NOT_BY_BIRTH for word in words) else "BIRTH"
