"""Gathers the cells of one sheet as a reader meets them, within the limits."""

from familienarchiv.base.tables.formats.number_formats import Shown
from familienarchiv.base.tables.grid import Allowance, Grid, Place, check_extent


class Sheet:
    def __init__(self, name: str, allowance: Allowance, *, hidden: bool = False) -> None:
        self.name, self.hidden = name, hidden
        self._allowance = allowance
        self._grid = Grid([], name)
        self._width = 0
        self._merged: list[tuple[Place, Place]] = []

    def put(self, row: int, column: int, shown: Shown) -> None:
        if not shown.text:
            return
        self._allowance.spend(characters=len(shown.text))
        self.reach(row, column)
        cells = self._grid.rows[row]
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = shown.text
        if shown.typed:
            self._grid.typed[row, column] = shown.typed

    def comment(self, row: int, column: int, text: str) -> None:
        if text := text.strip():
            comments = self._grid.comments
            whole = "\n".join(filter(None, (comments.get((row, column)), text)))
            self._allowance.spend(characters=len(whole))
            self.reach(row, column)
            comments[row, column] = whole

    def merge(self, first: Place, last: Place) -> None:
        self._allowance.spend(cells=1)
        self._merged.append((first, last))

    def reach(self, row: int, column: int) -> None:
        """Makes room up to this cell."""
        rows = self._grid.rows
        if row < len(rows) and column < self._width:
            return
        height, width = max(len(rows), row + 1), max(self._width, column + 1)
        check_extent(height, width)
        self._allowance.spend(cells=height * width - len(rows) * self._width)
        rows.extend([] for _row in range(height - len(rows)))
        self._width = width

    def finish(self) -> Grid:
        grid = self._grid
        for (top, left), (bottom, right) in self._merged:
            if top < len(grid.rows) and left < len(grid.rows[top]):
                self._spread(top, left, min(bottom, len(grid.rows) - 1), min(right, self._width - 1))
        for cells in grid.rows:
            cells.extend([""] * (self._width - len(cells)))
        return grid

    def _spread(self, top: int, left: int, bottom: int, right: int) -> None:
        """A cell that is merged downwards speaks for each of its rows."""
        grid = self._grid
        if right > left:
            grid.spans[top, left] = right
        shown = Shown(grid.rows[top][left], grid.typed.get((top, left), ""))
        for row in range(top + 1, bottom + 1):
            if not shown.text or (row, left) in grid.filled_down:
                break
            self.put(row, left, shown)
            grid.filled_down.add((row, left))
