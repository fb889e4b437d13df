"""Records for tests, written straight to the database. Dates may be given as text."""

import factory
from factory.django import DjangoModelFactory, Password

from document.models import Document
from familienarchiv.account.models import User
from familienarchiv.base.dates import read_date
from person.models import Person, Relationship
from person.services.citations import CitationValues, create_citation
from person.services.facts import FactValues, create_fact
from person.services.sources import SourceValues, create_source

PASSWORD = "drei gute Wörter"


class UserFactory(DjangoModelFactory):
    class Meta:
        model = User

    username = factory.Sequence("user{}".format)
    email = factory.LazyAttribute(lambda user: f"{user.username}@example.org")
    password = Password(PASSWORD)


def make_person(name="Anna Berg", birth="", death="", **fields):
    first_name, _, last_name = name.rpartition(" ")
    defaults = {"first_name": first_name, "last_name": last_name, "family_member": True}
    return Person.objects.create(birth=read_date(birth), death=read_date(death), **defaults | fields)


def relate(person, relation_type, other, since="", until="", **fields):
    dates = {"since": read_date(since), "until": read_date(until)}
    return Relationship.objects.create(
        person=person, relation_type=relation_type, related_person=other, **dates, **fields
    )


def make_document(title="Brief", date="", senders=(), receivers=(), tags=(), **fields):
    document = Document.objects.create(title=title, date=read_date(date), **fields)
    document.senders.set(senders)
    document.receivers.set(receivers)
    document.tags.set(tags)
    return document


def make_fact(owner, type="OCCU", value="", date="", **fields):
    """Of a person, or of the couple whom a relationship joins."""
    values = FactValues(type=type, value=value, date=read_date(date), **fields)
    return create_fact(actor=None, values=values, **{f"{owner._meta.model_name}_id": owner.pk})


def make_source(title="Kirchenbuch Husum", **fields):
    return create_source(actor=None, values=SourceValues(title=title, **fields))


def cite(subject, source, about="", **fields):
    """The subject is a person, a relationship or a fact."""
    values = CitationValues(source_id=source.pk, about=about, **fields)
    return create_citation(actor=None, values=values, **{f"{subject._meta.model_name}_id": subject.pk})
