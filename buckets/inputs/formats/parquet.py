"""Parquet files."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buckets.domain.findings import refusal
from buckets.inputs import limits
from buckets.inputs.formats.grid import Grid, cell_text, check_size, too_large


def read_parquet(file: str, data: bytes, table: str) -> Grid:
    from pyarrow import parquet

    try:
        stored = parquet.ParquetFile(pa.BufferReader(data))
        about = stored.metadata
        check_size(file, table, about.num_rows, about.num_columns)
        if sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups)) > 2 * limits.TABLE_BYTES:
            raise too_large(file, f"{2 * limits.TABLE_BYTES:,} bytes unpacked")
        cells = stored.read()
        cells = cells.drop_columns([name for name in cells.column_names if name.startswith("__index_level_")])
        columns = [_as_text(column) for column in cells.columns]
    except (pa.ArrowException, OSError, UnicodeError, OverflowError):
        raise refusal(
            file, "this cannot be read as a flat Parquet table", "Export it again, or save it as CSV."
        ) from None
    numeric = (pa.types.is_floating, pa.types.is_decimal)
    typed = {n: None for n, kind in enumerate(cells.schema.types) if any(test(kind) for test in numeric)}
    return Grid(file, cells.column_names, None, columns, np.arange(cells.num_rows, dtype=np.int32) + 1, True, typed)


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_floating(column.type):
        distinct = pc.unique(column)
        texts = ["" if value != value else cell_text(value) for value in distinct.to_pylist()]  # NaN is blank
        column = pa.array(texts, pa.string()).take(pc.index_in(column, value_set=distinct, skip_nulls=False))
    return pc.fill_null(column.cast(pa.string()), "")
