from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from familienarchiv.account.forms.login import LoginForm, NewAccountForm
from familienarchiv.account.services.setup import check_setup_token, create_first_admin
from familienarchiv.account.views.interrupted import offer_resend
from familienarchiv.base.forms import errors_on


class LoginView(auth_views.LoginView):
    template_name = "account/login.html"
    authentication_form = LoginForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        onward = super().form_valid(form)
        return offer_resend(self.request, form.cleaned_data["interrupted"]) or onward


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    check_setup_token(token)
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            auth.login(request, create_first_admin(token=token, **form.cleaned_data))
            return redirect("home")
    return render(request, "account/setup.html", {"form": form})
