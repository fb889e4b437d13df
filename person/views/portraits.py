import uuid

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import etag, require_safe

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.forms import errors_on
from person.forms.person import PortraitForm
from person.portraits import small_portrait
from person.queries.persons import get_person
from person.queries.profile import Profile
from person.services.portraits import crop_portrait, set_portrait


# The browser may keep the picture but has to ask each time, so that it is gone after logging out.
@require_safe
@cache_control(private=True, no_cache=True)
@etag(lambda request, person_id: get_person(person_id).portrait.name or None)
def portrait(request: HttpRequest, person_id: uuid.UUID) -> HttpResponseBase:
    if not (picture := get_person(person_id).portrait):
        raise Http404
    try:
        if "klein" not in request.GET:
            return FileResponse(picture.open("rb"), content_type="image/jpeg")
        with picture.open("rb") as file:
            return HttpResponse(small_portrait(file), content_type="image/jpeg")
    except OSError as error:
        raise Http404 from error


@curator_required
def portrait_edit(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    form = PortraitForm(request.POST, request.FILES) if request.method == "POST" else PortraitForm()
    if "remove" in request.POST:
        return redirect(set_portrait(actor=request.user, person_id=person.pk, file=None))
    if form.is_valid():
        with errors_on(form):
            file, crop = form.cleaned_data["portrait"], form.cleaned_data["frame"]
            if file:
                return redirect(set_portrait(actor=request.user, person_id=person.pk, file=file, crop=crop))
            return redirect(crop_portrait(actor=request.user, person_id=person.pk, crop=crop))
    profile = Profile.of(person)
    return render(
        request, "person/portrait.html", {"form": form, "profile": profile, "person": profile.person}
    )
