from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from familienarchiv.account.forms.login import LoginForm, NewAccountForm
from familienarchiv.account.models import User
from familienarchiv.account.services.setup import check_setup_token, create_first_admin
from familienarchiv.account.views.interrupted import offer_resend
from familienarchiv.base.forms import errors_on
from familienarchiv.base.i18n import language


class LoginView(auth_views.LoginView):
    template_name = "account/login.html"
    authentication_form = LoginForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        onward = super().form_valid(form)
        return offer_resend(self.request, form.cleaned_data["interrupted"]) or onward


def log_in(request: HttpRequest, user: User) -> None:
    """For somebody who has just come through a link."""
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def too_many_attempts(request: HttpRequest, response: HttpResponse, credentials: object) -> HttpResponse:
    """The login page again, so that an interrupted form is still carried along."""
    form = LoginForm(request, initial={name: request.POST.get(name) for name in ("username", "interrupted")})
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {"form": form, "next": request.POST.get("next", ""), "wait_minutes": seconds // 60}
    page = render(request, "account/login.html", context, status=429)
    page.headers["Retry-After"] = str(seconds)
    return page


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    check_setup_token(token)
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            log_in(request, create_first_admin(token=token, language=language(), **form.cleaned_data))
            return redirect("home")
    return render(request, "account/setup.html", {"form": form})
