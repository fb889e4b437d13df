from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from familienarchiv.base.forms import Form


def new_password_field(label: StrOrPromise) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=_("Mindestens 8 Zeichen. Drei Wörter sind leicht zu merken und schwer zu raten."),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class LoginForm(Form, AuthenticationForm):
    #: What was typed into a form while the session had expired.
    interrupted = forms.CharField(required=False, strip=False, widget=forms.HiddenInput)

    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("Benutzername und Passwort passen nicht zusammen."),
    }


class NewAccountForm(Form):
    name = forms.CharField(label=_("Dein Name"), help_text=_("So sieht dich die Familie."), required=False)
    username = forms.CharField(
        label=_("Benutzername"),
        help_text=_("Damit meldest du dich an."),
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    password = new_password_field(_("Passwort"))


class NewPasswordForm(Form):
    new_password = new_password_field(_("Neues Passwort"))


class ChangePasswordForm(NewPasswordForm):
    old_password = forms.CharField(
        label=_("Bisheriges Passwort"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    field_order = ["old_password"]


class ForgottenPasswordForm(Form):
    name_or_email = forms.CharField(
        label=_("Benutzername oder E-Mail-Adresse"),
        max_length=254,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
