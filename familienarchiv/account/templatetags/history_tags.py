import uuid

from django import template

register = template.Library()


@register.inclusion_tag("account/history_link.html", takes_context=True)
def history_link(context: template.Context, record: object) -> dict[str, object]:
    """Leads curators to a record's history. `record` is its id, or anything that has an `id`."""
    record_id = record if isinstance(record, uuid.UUID | str) else getattr(record, "id", None)
    return {"record_id": record_id, "user": context.get("user")}
