"""What sources offer to the pages of other apps."""

import uuid
from typing import Any

from django import template

from person.models import Citation
from person.queries.citation_refs import claims

register = template.Library()
_SHOWN = 8


@register.inclusion_tag("person/sources/of_document.html")
def claims_of_document(document_id: uuid.UUID) -> dict[str, Any]:
    cited = Citation.objects.filter(source__document=document_id).defer("carried")
    citations = list(cited.order_by("created_at", "id")[: _SHOWN + 1])
    if not citations:
        return {}
    more = citations[_SHOWN].get_absolute_url() if len(citations) > _SHOWN else ""
    return {"claims": claims(citations[:_SHOWN]), "more": more}
