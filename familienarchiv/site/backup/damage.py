"""Keeps track of the damaged originals, until they are intact again."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils import timezone

from familienarchiv.site.backup.originals import Original, fault_of, originals
from familienarchiv.site.backup.rotation import next_turn
from familienarchiv.site.backup.scope import stamp, stored_size
from familienarchiv.site.backup.state import Damage, changing_state, read_state


@dataclass(frozen=True)
class DamagedOriginal:
    original: Original
    damage: Damage

    def describe(self) -> str:
        return self.original.describe(self.damage.fault.label)


def check_originals(due: Iterable[Original]) -> list[DamagedOriginal]:
    """Reads them, and notes what it finds for the admin's pages."""
    findings: dict[str, Damage | None] = {}
    damaged = []
    for original in due:
        if original.name not in findings:
            before = stamp(original.name)
            fault = fault_of(original)
            findings[original.name] = Damage(fault=fault, stamp=before) if fault else None
        if damage := findings[original.name]:
            damaged.append(DamagedOriginal(original, damage))
    if findings:
        with changing_state() as state:
            noted = state.damaged_originals | findings
            state.damaged_originals = {name: damage for name, damage in noted.items() if damage}
    return damaged


def check_in_rotation() -> None:
    """Tonight's share, and besides all that are known to be damaged or have the wrong size."""
    state = read_state()
    everything = originals()
    sizes = {original.name: original.size for original in everything}
    turn = next_turn(sizes, after=state.originals_checked_up_to)
    suspects = [name for name, size in sizes.items() if stored_size(name) != size]
    due = {*turn, *suspects, *state.damaged_originals}
    check_originals(original for original in everything if original.name in due)
    with changing_state() as state:
        state.originals_checked_at = timezone.now()
        state.originals_checked_up_to = turn[-1] if turn else ""
        noted = state.damaged_originals
        state.damaged_originals = {name: noted[name] for name in noted if name in sizes}


def recheck_rewritten(*, at_most: int | None = None) -> None:
    """A damaged file that has been written since may be mended, whoever did it."""
    noted = read_state().damaged_originals
    rewritten = [
        original for original in originals(noted) if stamp(original.name) != noted[original.name].stamp
    ]
    check_originals(rewritten[:at_most])


def damaged_originals() -> list[DamagedOriginal]:
    noted = read_state().damaged_originals
    return [DamagedOriginal(original, noted[original.name]) for original in originals(noted)]
