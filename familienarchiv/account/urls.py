from django.contrib.auth.views import LogoutView
from django.urls import path

from familienarchiv.account.access import any_role_may_post
from familienarchiv.account.views import login

urlpatterns = [
    path("anmelden/", login.LoginView.as_view(), name="login"),
    path("abmelden/", any_role_may_post(LogoutView.as_view()), name="logout"),
    path("einrichten/<str:token>/", login.setup, name="setup"),
]
