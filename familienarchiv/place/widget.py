from django import forms
from django.urls import reverse_lazy


class PlaceInput(forms.TextInput):
    """Offers the places of the archive while one types."""

    template_name = "place/input.html"

    def __init__(self) -> None:
        super().__init__({"data-places": reverse_lazy("place:names")})
