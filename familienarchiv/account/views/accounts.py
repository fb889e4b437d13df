"""The admin's pages: who has an account, and the links that let somebody in."""

import logging
import uuid
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

from django.contrib import messages
from django.db import transaction
from django.db.models.functions import Lower
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from familienarchiv.account import mail
from familienarchiv.account.access import UserRequest, admin_required
from familienarchiv.account.forms.accounts import InvitationForm, UserForm
from familienarchiv.account.models import Invitation, User
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.account.queries.users import get_user
from familienarchiv.account.services import invitations
from familienarchiv.account.services.passwords import issue_reset_path
from familienarchiv.account.services.users import UserValues, update_user
from familienarchiv.base.forms import errors_on
from familienarchiv.base.locks import lock

logger = logging.getLogger(__name__)


@admin_required
def accounts(request: UserRequest) -> HttpResponse:
    users = User.objects.order_by("-is_active", Lower("name"), Lower("username"))
    unused = Invitation.objects.filter(used_at=None).order_by("-expires_at")
    return render(request, "account/accounts.html", {"accounts": users, "invitations": unused})


@admin_required
@transaction.atomic
def edit_account(request: UserRequest, user_id: uuid.UUID) -> HttpResponse:
    saving = request.method == "POST"
    if saving:
        lock("admins")  # Before the row, as the service takes them.
    account = get_user(user_id, for_update=saving)
    stored = UserValues.of(account)
    form = UserForm(request.POST or None, initial=vars(stored), changed_by=last_editor(user_id))
    if form.is_valid():
        with errors_on(form):
            saved = update_user(
                actor=request.user, user_id=user_id, values=replace(stored, **form.cleaned_data)
            )
            messages.success(request, _("Der Zugang von %(name)s ist gespeichert.") % {"name": saved})
            return redirect("home" if saved == request.user and not saved.is_admin else "accounts")
    return render(request, "account/edit.html", {"form": form, "account": account})


@admin_required
@require_POST
@never_cache
def reset_link(request: UserRequest, user_id: uuid.UUID) -> HttpResponse:
    account = get_user(user_id)
    link = mail.public_origin(request) + issue_reset_path(actor=request.user, user=account)
    if account.email and mail.mail_is_configured():
        _send(request, partial(mail.send_reset_link, account, link))
    return render(request, "account/reset_link.html", {"account": account, **link_context(link)})


@admin_required
def invite(request: UserRequest) -> HttpResponse:
    form = InvitationForm(request.POST or None, initial={"person_id": request.GET.get("person")})
    if form.is_valid():
        with errors_on(form):
            invitation = invitations.create_invitation(actor=request.user, values=form.values())
            if invitation.email:
                _send(request, partial(mail.send_invitation, invitation, _link(request, invitation)))
            return redirect("invitation_link", invitation.pk)
    return render(request, "account/invite.html", {"form": form})


@admin_required
@never_cache
def invitation_link(request: UserRequest, invitation_id: uuid.UUID) -> HttpResponse:
    invitation = invitations.unused_invitation(invitation_id)
    context = {"invitation": invitation, **link_context(_link(request, invitation))}
    return render(request, "account/invitation_link.html", context)


@admin_required
@require_POST
def revoke_invitation(request: UserRequest, invitation_id: uuid.UUID) -> HttpResponse:
    invitations.revoke_invitation(actor=request.user, invitation_id=invitation_id)
    messages.success(request, _("Die Einladung ist zurückgezogen."))
    return redirect("accounts")


def _link(request: UserRequest, invitation: Invitation) -> str:
    return mail.public_origin(request) + invitations.invitation_path(invitation)


def link_context(link: str) -> dict[str, object]:
    return {"link": link, "only_local": urlsplit(link).hostname in ("localhost", "127.0.0.1", "::1")}


def _send(request: UserRequest, send: Callable[[], None]) -> None:
    try:
        send()
    except (OSError, ValueError):
        logger.exception("A mail could not be sent")
        messages.warning(
            request, _("Die E-Mail ließ sich nicht verschicken. Bitte gib den Link selbst weiter.")
        )
    else:
        messages.success(request, _("Der Link ist per E-Mail verschickt."))
