"""A table's cells as text, whatever file they came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal

import numpy as np
import pyarrow as pa

from buckets.domain.columns import Column
from buckets.domain.findings import InputError, refusal
from buckets.inputs import limits


@dataclass(frozen=True, eq=False)
class Grid:
    file: str
    headings: Sequence[str]
    heading_row: int | None
    columns: Sequence[pa.ChunkedArray]
    rows: Column  # each row's number, as a spreadsheet shows it
    point_is_usual: bool  # a comma-separated file or a workbook
    typed: Mapping[int, frozenset[str] | None] = field(default_factory=dict)  # cells that were numbers; None: all
    left_out: Mapping[int, str] = field(default_factory=dict)  # rows of the file that are not in it, and why


def check_size(file: str, table: str, rows: int, columns: int) -> None:
    if rows > (most := limits.ROWS.get(table, limits.OTHER_ROWS)):
        raise too_large(file, f"{most:,} rows")
    if columns > limits.COLUMNS:
        raise too_large(file, f"{limits.COLUMNS} columns")


def too_large(file: str, limit: str) -> InputError:
    return refusal(
        file, f"this is over the limit of {limit}", "Check that it is the right file, and cut it to this event."
    )


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits; those beyond are the noise of binary fractions.
        return f"{cell:.0f}" if cell.is_integer() else f"{Decimal(f'{cell:.15g}'):f}"
    if isinstance(cell, datetime):
        # A spreadsheet holds a time as a binary fraction, so 16:00:01 may come back a shade early.
        moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0)
        return moment.date().isoformat() if moment.time() == time() and not moment.tzinfo else str(moment)
    return "" if cell is None else str(cell)


def from_rows(file: str, rows: Sequence[Sequence[object]], heading_index: int, point_is_usual: bool) -> Grid:
    width = max(map(len, rows))
    body = rows[heading_index + 1 :]
    columns, typed = [], {}
    for n in range(width):
        cells = [row[n] if n < len(row) else "" for row in body]
        columns.append(pa.chunked_array([pa.array(map(cell_text, cells), pa.string(), size=len(cells))]))
        typed[n] = frozenset(cell_text(cell) for cell in cells if isinstance(cell, float) and not cell.is_integer())
    headings = [cell_text(cell) for cell in rows[heading_index]]
    numbers = np.arange(len(body), dtype=np.int32) + heading_index + 2
    return Grid(
        file, headings + [""] * (width - len(headings)), heading_index + 1, columns, numbers, point_is_usual, typed
    )
