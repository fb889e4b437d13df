from document.urls import catalogue, handwriting, photos, reading, scans

app_name = "document"
urlpatterns = [
    *catalogue.urlpatterns,
    *handwriting.urlpatterns,
    *photos.urlpatterns,
    *reading.urlpatterns,
    *scans.urlpatterns,
]
