from django.http import JsonResponse
from django.views.decorators.http import require_POST

from familienarchiv.account.access import UserRequest
from familienarchiv.base.forms.picker import MAX_QUERY_LENGTH
from person.queries.persons import PersonRef
from person.services.persons import PersonValues, create_person
from person.sheets.names import read_name


@require_POST
def create_named(request: UserRequest) -> JsonResponse:
    """For a list of suggestions in which somebody is missing. It answers with the new option."""
    name = read_name(" ".join(request.POST.get("name", "").split())[:MAX_QUERY_LENGTH])
    values = PersonValues(
        title=name.title,
        first_name=name.first_name,
        last_name=name.last_name,
        birth_name=name.birth_name,
        birth=name.birth,
        death=name.death,
    )
    person = PersonRef.of(create_person(actor=request.user, values=values))
    return JsonResponse({"id": person.id, "label": person.display_name, "hint": person.life}, status=201)
