from django.urls import path

from document.views import reading

urlpatterns = [
    path("dokumente/<uuid:document_id>/", reading.detail, name="detail"),
]
