from django.contrib.auth.views import LogoutView
from django.urls import path

from familienarchiv.account.access import any_role_may_post
from familienarchiv.account.views import accounts, archive, links, login, profile

urlpatterns = [
    path("anmelden/", login.LoginView.as_view(), name="login"),
    path("abmelden/", any_role_may_post(LogoutView.as_view()), name="logout"),
    path("einrichten/<str:token>/", login.setup, name="setup"),
    path("einladung/<str:token>/", links.invitation, name="invitation"),
    path("passwort-vergessen/", links.forgotten_password, name="forgotten_password"),
    path("neues-passwort/<str:token>/", links.reset_password, name="reset_password"),
    path("profil/", profile.profile, name="profile"),
    path("profil/passwort/", profile.change_password, name="change_password"),
    path("name-des-archivs/", archive.edit_name, name="archive_name"),
    path("zugaenge/", accounts.accounts, name="accounts"),
    path("zugaenge/<uuid:user_id>/", accounts.edit_account, name="edit_account"),
    path("zugaenge/<uuid:user_id>/passwort/", accounts.reset_link, name="reset_link"),
    path("zugaenge/einladen/", accounts.invite, name="invite"),
    path("zugaenge/einladungen/<uuid:invitation_id>/", accounts.invitation_link, name="invitation_link"),
    path(
        "zugaenge/einladungen/<uuid:invitation_id>/zurueckziehen/",
        accounts.revoke_invitation,
        name="revoke_invitation",
    ),
]
