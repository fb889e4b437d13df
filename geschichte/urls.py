from django.urls import URLPattern

app_name = "geschichte"
urlpatterns: list[URLPattern] = []
