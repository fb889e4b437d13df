from django import template

from familienarchiv.account.queries.archive import archive_name

register = template.Library()


@register.simple_tag(takes_context=True)
def family_name(context: template.Context) -> str:
    """Only for those who are logged in: the public pages do not say whose archive this is."""
    return archive_name() if getattr(context.get("user"), "is_authenticated", False) else ""
