"""The groups in which a person's page shows the family, and what a curator can add to each."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from familienarchiv.account.models import User
from person.forms.order import open_broods
from person.models import Sex
from person.queries.family import Family, Relative
from person.queries.household import unlinked_parents
from person.roles import Role


@dataclass(frozen=True)
class Addition:
    label: StrOrPromise
    group: str
    #: None where the curator chooses it.
    role: Role | None
    sex: Sex = Sex.UNKNOWN


#: By their name in the address, which also names the slot in which their form opens.
ADDITIONS = {
    "mutter": Addition(_("Mutter hinzufügen"), "parents", Role.PARENT, Sex.FEMALE),
    "vater": Addition(_("Vater hinzufügen"), "parents", Role.PARENT, Sex.MALE),
    "eltern": Addition(_("Weitere Eltern hinzufügen"), "parents", Role.PARENT),
    "geschwister": Addition(_("Geschwister hinzufügen"), "siblings", Role.SIBLING),
    "partner": Addition(_("Ehepartner hinzufügen"), "partners", Role.SPOUSE),
    "kind": Addition(_("Kind hinzufügen"), "children", Role.CHILD),
    "andere": Addition(_("Andere Beziehung hinzufügen"), "others", None),
}
_HEADINGS = {
    "parents": _("Eltern"),
    "siblings": _("Geschwister"),
    "partners": _("Ehepartner"),
    "children": _("Kinder"),
    "others": _("Paten, Freunde und andere"),
}


@dataclass(frozen=True)
class Group:
    name: str
    heading: StrOrPromise
    relatives: list[Relative]
    #: The buttons, each with its slot.
    additions: list[tuple[str, StrOrPromise]]
    #: Also those whose button has stepped back: one may hold an open form, or say what was saved.
    slots: list[str] = field(default_factory=list)
    #: Whether two parents could be entered as a couple.
    may_be_couple: bool = False

    @property
    def order_route(self) -> str:
        """Of the page on which they are put in order; empty where their dates decide it."""
        return f"person:order_{self.name}" if open_broods(self.relatives) else ""


def family_groups(user: User, family: Family) -> list[Group]:
    """A reader gets only the groups that have somebody in them."""
    relatives, groups = vars(family), []
    for name, heading in _HEADINGS.items():
        if relatives[name] or user.can_write:
            slots = [key for key, one in ADDITIONS.items() if one.group == name]
            additions = [(key, ADDITIONS[key].label) for key in slots if _is_offered(ADDITIONS[key], family)]
            may_be_couple = name == "parents" and user.can_write and bool(unlinked_parents(family))
            groups.append(Group(name, heading, relatives[name], additions, slots, may_be_couple))
    return groups


def _is_offered(addition: Addition, family: Family) -> bool:
    """Once there is a mother or a father, a second one is added under "Weitere Eltern"."""
    if addition.role != Role.PARENT:
        return True
    sexes = [parent.person.sex for parent in family.parents if parent.by_birth]
    if addition.sex == Sex.UNKNOWN:
        return bool(sexes)
    return addition.sex not in sexes and len(sexes) < 2


def slot_of(role: Role) -> str:
    return next((key for key, one in ADDITIONS.items() if one.role == role), "andere")
