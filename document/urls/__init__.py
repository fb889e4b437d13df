from document.urls import catalogue, handwriting, reading, scans

app_name = "document"
urlpatterns = [*catalogue.urlpatterns, *handwriting.urlpatterns, *reading.urlpatterns, *scans.urlpatterns]
