"""Sections for other apps' pages. Each renders nothing where there is nothing to show."""

import uuid
from typing import Any

from django import template
from django.template import Context

from geschichte.models import GeschichteType
from geschichte.queries.geschichten import (
    about_document,
    about_person,
    published_geschichten,
    visible_geschichten,
)
from geschichte.queries.teasers import teasers

register = template.Library()


@register.inclusion_tag("geschichte/sections/latest.html", takes_context=True)
def latest_stories(context: Context, count: int = 3) -> dict[str, Any]:
    return {"teasers": teasers(published_geschichten()[:count], context["user"])}


@register.inclusion_tag("geschichte/sections/of_person.html", takes_context=True)
def stories_of_person(context: Context, person_id: uuid.UUID) -> dict[str, Any]:
    user = context["user"]
    return {"teasers": teasers(about_person(visible_geschichten(user), person_id), user)}


@register.inclusion_tag("geschichte/sections/of_document.html", takes_context=True)
def stories_of_document(context: Context, document_id: uuid.UUID) -> dict[str, Any]:
    user = context["user"]
    geschichten = visible_geschichten(user)
    found = teasers(about_document(geschichten, document_id), user)
    journeys = geschichten.filter(type=GeschichteType.JOURNEY).exclude(items__document_id=document_id)
    return {
        "teasers": found,
        "document_id": document_id,
        "user": user,
        "journeys": journeys.order_by("status", "-created_at").only("title", "status")
        if user.can_write
        else (),
    }
