from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("familienarchiv.site.urls")),
    path("", include("familienarchiv.account.urls")),
    path("", include("familienarchiv.place.urls")),
    path("", include("person.urls")),
    path("", include("document.urls")),
    path("", include("timeline.urls")),
    path("", include("geschichte.urls")),
    path("", include("familienarchiv.share.urls")),
    path("", include("familienarchiv.review.urls")),
    path("admin/", admin.site.urls),
]

handler400 = "familienarchiv.base.responses.bad_request"
handler403 = "familienarchiv.base.responses.forbidden"
handler404 = "familienarchiv.base.responses.not_found"
handler500 = "familienarchiv.base.responses.server_error"
