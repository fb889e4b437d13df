import uuid

from django import template

from document.queries.mentions import mentioning_ids, mentionings

register = template.Library()

_SHOWN = 5


@register.inclusion_tag("document/reading/mentions_section.html")
def mentions_of_person(person_id: uuid.UUID) -> dict[str, object]:
    ids, known_as = mentioning_ids(person_id)
    shown = mentionings(ids[:_SHOWN], known_as) if ids else []
    return {"person_id": person_id, "mentionings": shown, "count": len(ids)}
