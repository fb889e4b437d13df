from person.models.person import DistinctPersons, MergedPerson, Person, Sex
from person.models.relationship import FAMILY_TYPES, MUTUAL_TYPES, ParentKind, Relationship, RelationType
from person.models.source import PersonSource

__all__ = [
    "FAMILY_TYPES",
    "MUTUAL_TYPES",
    "DistinctPersons",
    "MergedPerson",
    "ParentKind",
    "Person",
    "PersonSource",
    "RelationType",
    "Relationship",
    "Sex",
]
