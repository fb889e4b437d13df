"""Picks records by typing a few letters. Without JavaScript the form comes back with the matches."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from familienarchiv.base.text import match_words

MAX_QUERY_LENGTH = 200


@dataclass(frozen=True)
class Option:
    id: uuid.UUID
    label: str
    #: Tells namesakes apart.
    hint: str = ""
    #: The address of a small portrait.
    picture: str = ""


@dataclass(frozen=True)
class PickerSource:
    search: Callable[[str], list[Option]]
    by_ids: Callable[[Sequence[uuid.UUID]], list[Option]]
    #: Names a route that answers with `suggestions`.
    url_name: str

    def matches(self, query: str) -> list[Option]:
        query = query.replace("\x00", "").strip()[:MAX_QUERY_LENGTH]
        return self.search(query) if query else []


def _named(options: Sequence[Option], query: str) -> Option | None:
    """The one whose name is typed in full, in any order. A title or a second given name may be left out."""
    typed = set(match_words(query))
    fitting = [option for option in options if typed <= set(match_words(option.label))]
    if len(fitting) == 1 and (len(typed) > 1 or typed == set(match_words(fitting[0].label))):
        return fitting[0]
    return None


def suggestions(request: HttpRequest, source: PickerSource) -> HttpResponse:
    query = request.GET.get("q", "")
    options = source.matches(query)
    context = {"options": options, "named": _named(options, query)}
    return render(request, "base/forms/suggestions.html", context)


@dataclass(frozen=True)
class Picked:
    ids: list[uuid.UUID]
    #: Typed, but not yet turned into a choice.
    query: str = ""

    @classmethod
    def of(cls, value: object, query: str = "") -> "Picked":
        if isinstance(value, Picked):
            return value
        ids = []
        for item in value if isinstance(value, list | tuple) else [value]:
            with suppress(ValueError):
                ids.append(uuid.UUID(str(item)))
        return cls(list(dict.fromkeys(ids)), query)


class PickerWidget(forms.Widget):
    template_name = "base/forms/picker.html"

    class Media:
        js = [forms.widgets.Script("base/picker.js", type="module")]

    def __init__(self, source: PickerSource, *, multiple: bool) -> None:
        super().__init__()
        self.source, self.multiple = source, multiple

    def value_from_datadict(self, data: Mapping[str, Any], files: object, name: str) -> Picked:
        def sent(key: str) -> list[Any]:
            return data.getlist(key) if isinstance(data, MultiValueDict) else Picked.of(data.get(key)).ids

        matches = sent(f"{name}_match")
        ids = sent(name) + matches
        query = "" if matches else data.get(f"{name}_q", "").strip()
        if named := _named(self.source.matches(query), query):
            ids, query = [*ids, named.id], ""
        return Picked.of(ids if self.multiple else ids[-1:], query)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        picked = Picked.of(value)
        context = super().get_context(name, picked.query, attrs)
        context["widget"].update(
            chosen=self.source.by_ids(picked.ids) if picked.ids else [],
            matches=self.source.matches(picked.query),
            creates=context["widget"]["attrs"].get("data-creates"),
            url_name=self.source.url_name,
            multiple=self.multiple,
        )
        return context


class PickerField(forms.Field):
    """Cleans to an id or None; with `multiple`, to a tuple of ids. `initial` takes the same."""

    default_error_messages = {
        "unknown": gettext_lazy(
            "Zu „%(text)s“ steht nichts im Archiv. Prüfe die Schreibweise oder leere das Feld."
        )
    }

    def __init__(
        self, source: PickerSource, *, multiple: bool = False, required: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(widget=PickerWidget(source, multiple=multiple), required=required, **kwargs)
        self.source, self.multiple = source, multiple

    def has_changed(self, initial: Any, data: Any) -> bool:
        return Picked.of(initial) != Picked.of(data)

    def in_words(self, value: Any) -> str:
        return ", ".join(option.label for option in self.source.by_ids(Picked.of(value).ids))

    def clean(self, value: Any) -> tuple[uuid.UUID, ...] | uuid.UUID | None:
        picked = Picked.of(value)
        if picked.query:
            message = (
                _("Bitte wähle unten aus, was mit „%(text)s“ gemeint ist.")
                if self.source.matches(picked.query)
                else self.error_messages["unknown"]
            )
            raise forms.ValidationError(message, code="unresolved", params={"text": picked.query})
        if self.required and not picked.ids:
            message = _("Bitte tippe ein paar Buchstaben und wähle einen Vorschlag.")
            raise forms.ValidationError(message, code="required")
        return tuple(picked.ids) if self.multiple else next(iter(picked.ids), None)
