"""A life's two ends, where baptism and burial stand in for a missing birth and death. No Django in here."""

from dataclasses import dataclass

from familienarchiv.base.dates import (
    UNKNOWN,
    Age,
    ArchiveDate,
    age_at,
    certainly_after,
    format_life,
    format_life_years,
)
from familienarchiv.base.i18n import gettext as _


@dataclass(frozen=True, slots=True)
class Lifespan:
    birth: ArchiveDate = UNKNOWN
    death: ArchiveDate = UNKNOWN
    baptism: ArchiveDate = UNKNOWN
    burial: ArchiveDate = UNKNOWN
    stillborn: bool = False
    dead: bool = False

    @property
    def baptism_stands_in(self) -> bool:
        return self.baptism.known and not self.birth.known

    @property
    def burial_stands_in(self) -> bool:
        return self.burial.known and not self.death.known

    @property
    def start(self) -> ArchiveDate:
        return self.baptism if self.baptism_stands_in else self.birth

    @property
    def end(self) -> ArchiveDate:
        if self.stillborn and self.birth.known:
            return self.birth
        return self.burial if self.burial_stands_in else self.death

    def over_before(self, when: ArchiveDate) -> bool:
        return certainly_after(when, self.end) or certainly_after(when, self.burial)

    def age_at(self, when: ArchiveDate) -> Age | None:
        """None outside the life. Counted from a baptism, an age is never certain."""
        if self.stillborn or self.over_before(when):
            return None
        return self._counted_from_start(when)

    @property
    def age_at_death(self) -> Age | None:
        age = None if self.stillborn else self._counted_from_start(self.end)
        if age is None or not self.burial_stands_in:
            return age
        if age.qualifier == "at-least":
            return None
        # Whoever was buried in their first year died in it.
        return Age(age.years, "roughly") if age.certain and age.years else age

    @property
    def years(self) -> str:
        """ "1741–1802", or "get. 1741, begr. 1802"."""
        if self._is_plain:
            return format_life_years(self.birth, self.death)
        return self._in_words(self.start.year_label, self.end.year_label, undated_death="†")

    @property
    def label(self) -> str:
        """As `years`, with every date in full."""
        if self._is_plain:
            return format_life(self.birth, self.death)
        return self._in_words(_shown(self.start), _shown(self.end), undated_death=_("verstorben"))

    @property
    def _is_plain(self) -> bool:
        if self.stillborn or self.baptism_stands_in or self.burial_stands_in:
            return False
        return self.death.known or not (self.dead and self.birth.known) or bool(self.death.wording)

    def _in_words(self, start: str, end: str, *, undated_death: str) -> str:
        if self.stillborn:
            return f"{_('tot geboren')} {start or end}".strip()
        first = _("get. %(date)s") if self.baptism_stands_in else "* %(date)s"
        last = _("begr. %(date)s") if self.burial_stands_in else "† %(date)s"
        parts = [pattern % {"date": date} for pattern, date in ((first, start), (last, end)) if date]
        if self.dead and not end:
            parts.append(undated_death)
        return ", ".join(parts)

    def _counted_from_start(self, when: ArchiveDate) -> Age | None:
        age = age_at(self.start, when)
        if age is None or not self.baptism_stands_in or age.qualifier == "at-least":
            return age
        # Nobody knows how old the child was at the font.
        return Age(age.years, "roughly") if age.years and age.qualifier != "at-most" else None


def _shown(date: ArchiveDate) -> str:
    return date.label if date.known or date.wording else ""
