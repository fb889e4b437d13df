"""What the other person is to the one whose page it is: an edge's type and direction in plain words."""

import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from person.models import Relationship, RelationType


class Role(models.TextChoices):
    PARENT = "PARENT", _("Mutter oder Vater")
    CHILD = "CHILD", _("Kind")
    SPOUSE = "SPOUSE", _("Ehefrau oder Ehemann")
    SIBLING = "SIBLING", _("Schwester oder Bruder")
    GODPARENT = "GODPARENT", _("Patin oder Pate")
    GODCHILD = "GODCHILD", _("Patenkind")
    FRIEND = "FRIEND", _("Freundin oder Freund")
    COLLEAGUE = "COLLEAGUE", _("Kollegin oder Kollege")
    EMPLOYER = "EMPLOYER", _("Arbeitgeberin oder Arbeitgeber")
    EMPLOYEE = "EMPLOYEE", _("Angestellte oder Angestellter")
    NEIGHBOR = "NEIGHBOR", _("Nachbarin oder Nachbar")
    OTHER = "OTHER", _("Anders verbunden")


#: The type, and whether the edge comes from the other person; None where the direction says nothing.
EDGES: dict[str, tuple[RelationType, bool | None]] = {
    Role.PARENT: (RelationType.PARENT_OF, True),
    Role.CHILD: (RelationType.PARENT_OF, False),
    Role.SPOUSE: (RelationType.SPOUSE_OF, None),
    Role.SIBLING: (RelationType.SIBLING_OF, None),
    Role.GODPARENT: (RelationType.GODPARENT_OF, True),
    Role.GODCHILD: (RelationType.GODPARENT_OF, False),
    Role.FRIEND: (RelationType.FRIEND, None),
    Role.COLLEAGUE: (RelationType.COLLEAGUE, None),
    Role.EMPLOYER: (RelationType.EMPLOYER, True),
    Role.EMPLOYEE: (RelationType.EMPLOYER, False),
    Role.NEIGHBOR: (RelationType.NEIGHBOR, None),
    Role.OTHER: (RelationType.OTHER, None),
}
_ROLES = {edge: Role(role) for role, edge in EDGES.items()}
_BY_SEX = {
    Role.GODPARENT: {"F": _("Patin"), "M": _("Pate")},
    Role.FRIEND: {"F": _("Freundin"), "M": _("Freund")},
    Role.COLLEAGUE: {"F": _("Kollegin"), "M": _("Kollege")},
    Role.EMPLOYER: {"F": _("Arbeitgeberin"), "M": _("Arbeitgeber")},
    Role.EMPLOYEE: {"F": _("Angestellte"), "M": _("Angestellter")},
    Role.NEIGHBOR: {"F": _("Nachbarin"), "M": _("Nachbar")},
}


def other_end(edge: Relationship, person_id: uuid.UUID) -> uuid.UUID:
    return edge.person_id if edge.related_person_id == person_id else edge.related_person_id


def role_in(edge: Relationship, person_id: uuid.UUID) -> Role:
    relation_type = RelationType(edge.relation_type)
    return _ROLES.get((relation_type, None)) or _ROLES[relation_type, edge.related_person_id == person_id]


def role_word(role: Role, sex: str) -> str:
    return str(_BY_SEX.get(role, {}).get(sex, role.label))
