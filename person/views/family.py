"""The groups in which a person's page shows the family, and what a curator can add to each."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from familienarchiv.account.models import User
from person.models import Sex
from person.queries.family import Family, Relative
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
    additions: list[tuple[str, StrOrPromise]]


def family_groups(user: User, family: Family) -> list[Group]:
    """A reader gets only the groups that have somebody in them."""
    groups = vars(family)
    return [
        Group(
            name,
            heading,
            groups[name],
            [(key, one.label) for key, one in ADDITIONS.items() if one.group == name],
        )
        for name, heading in _HEADINGS.items()
        if groups[name] or user.can_write
    ]


def slot_of(role: Role) -> str:
    return next((key for key, one in ADDITIONS.items() if one.role == role), "andere")
