from person.models.carried import CarriedLines
from person.models.citation import About, Citation, Source
from person.models.fact import Fact
from person.models.person import DistinctPersons, MergedPerson, Person, Sex
from person.models.relationship import FAMILY_TYPES, MUTUAL_TYPES, ParentKind, Relationship, RelationType
from person.models.source import PersonSource

__all__ = [
    "FAMILY_TYPES",
    "MUTUAL_TYPES",
    "About",
    "CarriedLines",
    "Citation",
    "DistinctPersons",
    "Fact",
    "MergedPerson",
    "ParentKind",
    "Person",
    "PersonSource",
    "RelationType",
    "Relationship",
    "Sex",
    "Source",
]
