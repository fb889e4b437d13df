import re

from django import template

register = template.Library()

_NOT_TYPED = re.compile(
    r"csrfmiddlewaretoken|version|password|region|interrupted|_followed|_precision|^keep-"
)
#: The value of a checkbox or a choice, or an id.
_CHOSEN = re.compile(r"on|[A-Z_]+|[0-9a-f-]{36}")


@register.simple_tag(takes_context=True)
def typed_texts(context: template.Context) -> list[str]:
    """What a refused form held, for when there is no form left to show it in: its record was deleted."""
    request = context.get("request")
    if request is None or context.get("status") not in (403, 404, 409):
        return []
    return [
        value
        for name, values in request.POST.lists()
        for value in values
        if value.strip() and not _NOT_TYPED.search(name) and not _CHOSEN.fullmatch(value)
    ]
