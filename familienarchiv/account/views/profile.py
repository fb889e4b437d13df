from dataclasses import replace

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _

from familienarchiv.account.access import UserRequest, any_role_may_post
from familienarchiv.account.forms.accounts import ProfileForm
from familienarchiv.account.forms.login import ChangePasswordForm
from familienarchiv.account.queries.users import get_user
from familienarchiv.account.services import passwords
from familienarchiv.account.services.users import ProfileValues, update_profile
from familienarchiv.base.forms import errors_on


@any_role_may_post
@transaction.atomic
def profile(request: UserRequest) -> HttpResponse:
    stored = get_user(request.user.pk, for_update=True) if request.POST else request.user
    values = ProfileValues.of(stored)
    form = ProfileForm(request.POST or None, initial=vars(values))
    if form.is_valid():
        with errors_on(form):
            user = update_profile(user=request.user, values=replace(values, **form.cleaned_data))
            with translation.override(user.language):
                messages.success(request, _("Dein Profil ist gespeichert."))
            return redirect("profile")
    return render(request, "account/profile.html", {"form": form})


@any_role_may_post
def change_password(request: UserRequest) -> HttpResponse:
    form = ChangePasswordForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            update_session_auth_hash(
                request, passwords.change_password(user=request.user, **form.cleaned_data)
            )
            messages.success(
                request, _("Dein Passwort ist geändert. Auf anderen Geräten bist du jetzt abgemeldet.")
            )
            return redirect("profile")
    return render(request, "account/password.html", {"form": form, "username": request.user.username})
