"""The public pages behind an invitation and a forgotten password."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from familienarchiv.account.forms.login import ForgottenPasswordForm, NewAccountForm, NewPasswordForm
from familienarchiv.account.mail import mail_is_configured, public_origin
from familienarchiv.account.services import passwords
from familienarchiv.account.services.invitations import accept_invitation, open_invitation
from familienarchiv.account.views.login import let_in
from familienarchiv.base.forms import errors_on


@login_not_required
@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = open_invitation(token)
    with translation.override(invited.language):
        form = NewAccountForm(request.POST or None, initial={"name": invited.name})
        if form.is_valid():
            with errors_on(form):
                user = accept_invitation(token=token, **form.cleaned_data)
                welcome = _("Willkommen! Künftig meldest du dich mit dem Benutzernamen „%(name)s“ an.")
                messages.success(request, welcome % {"name": user.username})
                return let_in(request, user)
        return render(request, "account/invitation.html", {"form": form, "sender": str(invited.invited_by)})


@login_not_required
@never_cache
def reset_password(request: HttpRequest, token: str) -> HttpResponse:
    user = passwords.user_to_reset(token)
    with translation.override(user.language):
        form = NewPasswordForm(request.POST or None)
        if form.is_valid():
            with errors_on(form):
                user = passwords.reset_password(token=token, **form.cleaned_data)
                messages.success(request, _("Dein neues Passwort gilt ab jetzt."))
                return let_in(request, user)
        return render(request, "account/password.html", {"form": form, "username": user.username})


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = ForgottenPasswordForm(request.POST or None) if mail_is_configured() else None
    if form and form.is_valid():
        passwords.request_reset_mail(origin=public_origin(request), **form.cleaned_data)
        messages.success(
            request, _("Wenn zu diesem Zugang eine E-Mail-Adresse gehört, ist ein Link unterwegs.")
        )
        return redirect("login")
    return render(request, "account/forgotten.html", {"form": form})
