"""The persons whom an import would create. A curator can correct, join or strike each."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _

from familienarchiv.base.tables.identity import digest
from familienarchiv.base.tables.preview import NEW_PERSON, NOBODY, Newcomer, SheetReport
from familienarchiv.base.tables.table import Row
from familienarchiv.base.text import match_words
from person.models import PersonSource
from person.names import sound
from person.sheets.directory import Directory
from person.sheets.grammar.name import Doubt, Name
from person.sheets.names import read_name

#: Remembers by its key alone what a curator has struck, so that the next import does not bring it back.
STRUCK = "struck"
_SAME_AS = "as:"
_MOST_OTHERS = 6
#: Worth a warning where there is no preview.
_GRAVE = (Doubt.ODD, Doubt.MAYBE_TWO, Doubt.MAYBE_HEADING, Doubt.ONE_WORD)


class Newcomers:
    def __init__(
        self,
        directory: Directory,
        answers: Mapping[str, str],
        corrections: Mapping[str, str],
        report: SheetReport,
    ) -> None:
        self._directory, self._answers, self._corrections = directory, answers, corrections
        self._report = report
        self._struck = set(PersonSource.objects.filter(source=STRUCK).values_list("key", flat=True))
        self._cards: dict[str, Newcomer] = {}
        self._names: dict[str, Name] = {}

    def review(self, name: Name, family: str, row: Row, default: str = NEW_PERSON) -> Name | uuid.UUID | None:
        """For a name in a cell: itself, the name that is meant instead, somebody known, or nobody."""
        key = _key(name, family)
        # Whoever corrects a name takes it for one.
        default = NEW_PERSON if key in self._corrections else default
        self._note(key, name, row, default)
        # The other name may have been corrected in turn.
        passed: dict[str, Name] = {}
        while key not in passed:
            passed[key] = name
            answer = self._answer(key, default if len(passed) == 1 else NEW_PERSON)
            if answer == NOBODY:
                return None
            if known := self._directory.chosen(answer):
                return known
            other = read_name(answer.removeprefix(_SAME_AS)) if answer.startswith(_SAME_AS) else None
            name = other or self._corrected(key, name)
            key = _key(name, "") if name is not passed[key] else key
        circle = list(passed)[list(passed).index(key) :]
        return name if len(circle) == 1 else passed[min(circle)]

    def review_row(self, key: str, name: Name, row: Row, default: str) -> tuple[Name, str]:
        """For somebody with a row of their own: the name to store, and the answer."""
        self._note(key, name, row, default)
        self._cards[key].has_row = True
        return self._corrected(key, name), self._answer(key, default)

    def finish(self, *, suggest: bool) -> None:
        """Puts them into the preview, the doubtful ones first."""
        if suggest and self._cards:
            self._suggest()
        for card in self._cards.values():
            card.rows = sorted(set(card.rows))
        order = [*Doubt, None]
        self._report.preview.newcomers = sorted(
            self._cards.values(), key=lambda card: (order.index(self._names[card.key].doubt), card.rows[0])
        )

    def save(self) -> None:
        struck = {key for key, card in self._cards.items() if card.answer == NOBODY}
        struck &= self._struck | self._answers.keys()
        if revived := (self._cards.keys() & self._struck) - struck:
            PersonSource.objects.filter(source=STRUCK, key__in=revived).delete()
        PersonSource.objects.bulk_create(
            PersonSource(source=STRUCK, key=key) for key in struck - self._struck
        )

    def _answer(self, key: str, default: str) -> str:
        return self._answers.get(key) or (NOBODY if key in self._struck else default)

    def _corrected(self, key: str, name: Name) -> Name:
        typed = self._corrections.get(key, "")
        if not typed or typed == name.spelling:
            return name
        meant = read_name(typed)
        dates = {event: getattr(name, event) for event in ("birth", "death", "baptism", "burial")}
        return meant if meant.birth.known or meant.death.known else replace(meant, **dates)

    def _note(self, key: str, name: Name, row: Row, default: str) -> None:
        if key not in self._cards:
            typed = self._corrections.get(key) or name.spelling
            doubt = _explain(name.doubt) if name.doubt else ""
            self._cards[key] = Newcomer(
                key,
                name.in_full,
                name.spelling,
                typed,
                [],
                typed != name.spelling,
                doubt=doubt,
                answer=self._answer(key, default),
            )
            self._names[key] = name
            is_settled = key in self._answers or key in self._corrections or key in self._struck
            if name.doubt in _GRAVE and not is_settled:
                message = _("„%(name)s“ wird als Person eingetragen. %(doubt)s")
                if default == NOBODY:
                    message = _("„%(name)s“ steht nur in den Notizen. %(doubt)s")
                self._report.warn(row.where, message % {"name": name.text[:100], "doubt": doubt})
        if row.number not in self._cards[key].rows[-1:]:
            self._cards[key].rows.append(row.number)

    def _suggest(self) -> None:
        """Offers for each the few persons whose names are alike."""
        directory = self._directory
        known: defaultdict[str, list[uuid.UUID]] = defaultdict(list)
        for pk, person in directory.persons.items():
            for trait in _traits(person.display_name):
                known[trait].append(pk)
        new: defaultdict[str, list[Name]] = defaultdict(list)
        for key, name in self._names.items():
            if key == _key(name, "") and name.doubt is not Doubt.ROLE:
                for trait in _traits(name.key):
                    new[trait].append(name)
        for key, card in self._cards.items():
            name = self._names[key]
            persons = [pk for trait in _sought(name) for pk in known[trait][: 2 * _MOST_OTHERS]]
            names = [
                other for trait in _sought(name) for other in new[trait][:_MOST_OTHERS] if other is not name
            ]
            self._offer(card, persons, [] if card.has_row else names)

    def _offer(self, card: Newcomer, persons: list[uuid.UUID], names: list[Name]) -> None:
        directory = self._directory
        if card.has_row:
            persons = [pk for pk in persons if directory.rows.get(pk, 0) < card.rows[0]]
        # What was chosen stays on offer.
        chosen = directory.chosen(card.answer)
        others = {card.answer: card.answer.removeprefix(_SAME_AS)} if card.answer.startswith(_SAME_AS) else {}
        for pk in filter(None, [chosen, *persons[:_MOST_OTHERS]]):
            others[directory.answer_for(pk)] = directory.label(directory.persons[pk])
        others |= {_SAME_AS + name.as_cell(): name.in_full for name in names}
        card.others = list(others.items())[:_MOST_OTHERS]
        if card.answer not in (NOBODY, *others):
            card.answer = NEW_PERSON


@lru_cache(maxsize=2**12)
def _key(name: Name, family: str) -> str:
    return digest(
        "newcomer",
        name.key,
        family,
        *(date.german_label(years_only=True) for date in (name.birth, name.death)),
    )


def _traits(name: str) -> Iterator[str]:
    *first_names, last_name = match_words(name) or [""]
    for word in first_names:
        yield from (f"first {word}", f"both {word[0]} {sound(last_name)}")
    if first_names:
        yield f"last {sound(last_name)}"


def _sought(name: Name) -> list[str]:
    """ "A. Berg" and "Anna Berk" may be Anna Berg, and so may "Tante Anna" and "Frau Berg"."""
    words = name.key.split()
    if not words or name.doubt is Doubt.ROLE:
        return []
    if name.doubt in (Doubt.INCOMPLETE, Doubt.ONE_WORD) and len(words[0]) > 1:
        return [f"first {words[-1]}", f"last {sound(words[-1])}"]
    return [f"both {words[0][0]} {sound(words[-1])}"]


def _explain(doubt: Doubt) -> str:
    return {
        Doubt.ODD: _("Das sieht nicht wie ein Name aus."),
        Doubt.MAYBE_TWO: _("Bitte prüfe, ob das genau eine Person ist."),
        Doubt.MAYBE_HEADING: _("Das kann auch eine Zwischenüberschrift sein."),
        Doubt.ONE_WORD: _("Das einzelne Wort kann auch ein Ort oder eine Bemerkung sein."),
        Doubt.GROUP: _("Das ist wohl eine Familie, eine Firma oder ein Amt."),
        Doubt.ROLE: _("Hier steht nur die Verwandtschaft. Weißt du, wer gemeint ist?"),
        Doubt.RARE_FIRST_NAME: _("Der Vorname ist ungewöhnlich."),
        Doubt.INCOMPLETE: _("Der Name ist nicht vollständig."),
    }[doubt]
