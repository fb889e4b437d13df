from django.urls import path

from familienarchiv.share.views import guest, sharing

app_name = "share"
urlpatterns = [
    path("gast/<str:share_token>/", guest.page, name="guest"),
    path("gast/<str:share_token>/<uuid:page_id>/<str:size>.jpg", guest.image, name="image"),
    path("teilen/", sharing.link_list, name="list"),
    path("teilen/dokument/<uuid:document_id>/", sharing.share_document, name="document"),
    path("teilen/geschichte/<uuid:geschichte_id>/", sharing.share_geschichte, name="geschichte"),
    path("teilen/<uuid:link_id>/", sharing.link, name="link"),
    path("teilen/<uuid:link_id>/zurueckziehen/", sharing.withdraw, name="withdraw"),
]
