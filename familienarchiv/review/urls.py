from django.urls import path

from familienarchiv.review import views

app_name = "review"
urlpatterns = [
    path("bitte-pruefen/", views.hint_list, name="list"),
    path("bitte-pruefen/ausblenden/", views.dismiss, name="dismiss"),
    path("bitte-pruefen/wieder-zeigen/", views.show_again, name="show_again"),
]
