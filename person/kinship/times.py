"""Whether a marriage held at a given time. Only what the dates make certain changes a word."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after, overlaps
from person.lifespan import Lifespan


class Era(Enum):
    PRESENT = auto()
    LATER = auto()
    FORMER = auto()


@dataclass(frozen=True)
class Marriage:
    since: ArchiveDate = UNKNOWN
    #: By a divorce or by a death.
    until: ArchiveDate = UNKNOWN
    #: An unknown date among them stands for a divorce of which no more is known.
    divorces: tuple[ArchiveDate, ...] = ()
    further_weddings: tuple[ArchiveDate, ...] = ()

    def ended_before(self, when: ArchiveDate | None, *, deaths: tuple[ArchiveDate, ...] = ()) -> bool:
        """None asks whether it ended at all. An end that may be one of these `deaths` does not count."""
        ends = list(self.divorces)
        if self.until.known and not any(overlaps(self.until, death) for death in deaths):
            ends.append(self.until)
        if when is None:
            return any(self._lasts(end, UNKNOWN) for end in ends)
        return any(certainly_after(when, end) and self._lasts(end, when) for end in ends)

    def _lasts(self, end: ArchiveDate, when: ArchiveDate) -> bool:
        """Whether the two cannot have married again between that end and `when`."""
        return (end.known and end == self.until) or all(
            certainly_after(end, wedding) or certainly_after(wedding, when)
            for wedding in self.further_weddings
        )


@dataclass(frozen=True)
class Times:
    """What is known of the couples and persons on a path, and the time of which it speaks."""

    marriages: Mapping[frozenset[str], Marriage] = field(default_factory=dict)
    lives: Mapping[str, Lifespan] = field(default_factory=dict)
    #: None looks back on the whole life.
    when: ArchiveDate | None = None

    def era(self, one: str, other: str) -> Era:
        """A widow is no former wife."""
        marriage = self._marriage(one, other)
        if self.when and certainly_after(marriage.since, self.when):
            return Era.LATER
        deaths = (self._life(one).end, self._life(other).end)
        return Era.FORMER if marriage.ended_before(self.when, deaths=deaths) else Era.PRESENT

    def over_before_birth(self, parent: str, spouse: str, child: str) -> bool:
        """Whether the parent's marriage to this spouse was over when the child was born."""
        born = self._life(child).start
        return self._life(spouse).over_before(born) or self._marriage(parent, spouse).ended_before(born)

    def _marriage(self, one: str, other: str) -> Marriage:
        return self.marriages.get(frozenset((one, other))) or Marriage()

    def _life(self, person: str) -> Lifespan:
        return self.lives.get(person) or Lifespan()
