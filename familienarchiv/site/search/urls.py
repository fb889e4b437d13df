from django.urls import path
from django.views.generic import TemplateView

urlpatterns = [path("suche/", TemplateView.as_view(template_name="base/page.html"), name="search")]
