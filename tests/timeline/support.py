from familienarchiv.base.dates import read_date
from timeline.services.events import EventValues, create_event


def make_event(title="Umzug", date="1914", persons=(), documents=(), **fields):
    links = {"person_ids": tuple(p.pk for p in persons), "document_ids": tuple(d.pk for d in documents)}
    return create_event(actor=None, values=EventValues(title=title, date=read_date(date), **links, **fields))
