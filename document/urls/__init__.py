from document.urls import catalogue, reading, scans

app_name = "document"
urlpatterns = [*catalogue.urlpatterns, *reading.urlpatterns, *scans.urlpatterns]
