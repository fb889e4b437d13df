from dataclasses import dataclass

from familienarchiv.place.gazetteer import index
from familienarchiv.place.gazetteer.records import Town
from familienarchiv.place.gazetteer.spelling import plain_key


@dataclass(frozen=True)
class Candidate:
    """A position that a wording may mean."""

    name: str
    latitude: float
    longitude: float
    sure: bool
    matched: str  # the name that was found: "Königsberg" for Kaliningrad
    country: str
    state: str
    population: int

    @classmethod
    def of(cls, town: Town, matched: str = "", *, sure: bool = False) -> "Candidate":
        return cls(sure=sure, matched=matched or town.name, **town._asdict())

    @property
    def region(self) -> str:
        return index.label(f"{self.country}.{self.state}", "de")

    def describe(self, language: str = "de") -> str:
        """Enough to tell namesakes apart: "Breslau (Wrocław), Niederschlesien, Polen"."""
        same = plain_key(self.name) in plain_key(self.matched)
        name = self.matched if same else f"{self.matched} ({self.name})"
        wider = [index.label(code, language) for code in (f"{self.country}.{self.state}", self.country)]
        return ", ".join([name, *(label for label in wider if label not in ("", self.name, self.matched))])
