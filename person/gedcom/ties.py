"""Keeps what a file says about families and links beyond the edges that they become."""

from person.gedcom.drafts import Parts, Rest
from person.gedcom.events import Findings
from person.gedcom.facts import NOTE_TAGS, FactWriter
from person.gedcom.keeping import COUPLE, LONE_FAMILY, keep_notes, keep_others, keep_worded
from person.gedcom.lines import Fate, Node
from person.gedcom.roles import role_of
from person.gedcom.tree import Individual

#: Below an ASSO, these are the archive's own and written anew.
_OWN = ("_TYPE", "_FROM", "_TO")


def keep_tie(member: Individual, line: Node, family: Node) -> None:
    """What stands below FAMC, FAMS, HUSB, WIFE or CHIL stays with the member, and names the family."""
    line.fate = Fate.STORED
    if line.children:
        tie = line.having(line.children)
        tie.pointer = family.xref
        member.parts.rest.keep("tie", tie)


def keep_couple(families: list[Node], findings: Findings, *, married: bool) -> Parts:
    rest = findings.parts.rest
    keep_worded(rest, findings.worded())
    keep_notes(rest, findings.texts, findings.facts)
    for family in families:
        keep_others(rest, family.children)
    if not married:
        rest.keep(COUPLE, None)
    return findings.parts


def keep_lone_family(
    family: Node, members: list[Individual], children: list[Node], findings: Findings, *, as_partner: bool
) -> None:
    """With a partner missing there is no edge to hold the lines, so the first member does."""
    lines = [line for line in family.children if line.fate is not Fate.STORED]
    if not lines:
        return
    for child in children:
        lines.append(pointing := Node("_CHILD"))
        pointing.pointer = child.xref
    members[0].parts.rest.keep(LONE_FAMILY, family.having(lines), "FAMS" if as_partner else "FAMC")
    worded = [*findings.lines, *map(findings.facts.paragraph, findings.texts)]
    for member in members:
        keep_worded(member.parts.rest, worded)
    # In the members' notes these are copies, which the family's own lines stand for.
    findings.texts = [note.having(note.children) for note in findings.texts]
    for note in findings.texts:
        note.fate = Fate.STORED


def keep_association(rest: Rest, line: Node, relation_type: str, writer: FactWriter) -> None:
    line.fate = Fate.STORED
    is_own = line.first("_TYPE") is not None
    for child in line.all(*_OWN, *(("ROLE", "RELA") if is_own else ())):
        child.fate = Fate.STORED
    keep_notes(rest, line.all(*NOTE_TAGS), writer)
    if not is_own:
        keep_worded(rest, [f"Rolle: {role_of(line)}"] if relation_type == "OTHER" else [])
    if not is_own or any(child.fate is not Fate.STORED for child in line.children):
        rest.keep("ASSO", line, relation_type)
