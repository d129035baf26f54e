"""A run as a record: its inputs, what was asked for, and its results."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import cast

from buckets.domain.findings import InputError, refusal
from buckets.inputs import limits
from buckets.inputs.loading import CheckedInput, Options
from buckets.inputs.source import EventFiles, read_bytes
from buckets.results.plain_data import Data, json_bytes
from buckets.results.schema.run import FindingData, ManifestData, Results
from buckets.results.sheet import Sheet
from buckets.store.csv_files import csv_chunks, read_rows
from buckets.store.disk import resolved
from buckets.store.manifest import FORMAT, MANIFEST, is_inside, read_manifest
from buckets.store.manifest import RESULTS as RESULTS
from buckets.store.staging import Stage, publishing
from buckets.store.stored_inputs import describes_inputs, read_inputs, store_inputs
from buckets.store.upgrade import upgraded
from buckets.version import __version__

Rows = Callable[[str], Iterator[list[str]]]
# Takes the results, the manifest and a reader of the tables. Gives the reports by file name, and its own findings.
Renderer = Callable[[Results, ManifestData, Rows], tuple[dict[str, bytes], list[FindingData]]]


def save_run(
    out: Path,
    checked: CheckedInput,
    results: Results,
    sheets: Mapping[str, Callable[[], Sheet]],
    render: Renderer | None,
) -> tuple[Stage, list[FindingData]]:
    """Returns what was written, and the renderer's findings."""
    with publishing(out, "run") as stage:
        stage.about = {"version": __version__, **store_inputs(stage, checked.source, checked.options), "tables": {}}
        for name, build in sheets.items():
            sheet = build()
            stage.about["tables"][name] = sheet.kinds
            stage.write(f"{name}.csv", csv_chunks(sheet))
        files, remarks = render(results, cast(ManifestData, stage.about), _rows_in(stage.path)) if render else ({}, [])
        for name, content in files.items():
            stage.write(name, content)
        stage.write(RESULTS, json_bytes(results | {"findings": [*remarks, *results["findings"]]}))
    return stage, remarks


def _rows_in(folder: Path) -> Rows:
    return lambda table: read_rows(folder / f"{table}.csv")


@dataclass(frozen=True)
class RunFolder:
    path: Path
    manifest: Data

    @cached_property
    def results(self) -> Results:
        """As this version's reports read them."""
        return upgraded(self.stored_results)

    @cached_property
    def stored_results(self) -> Data:
        try:
            return dict(json.loads(read_bytes(self.path / RESULTS, limits.TABLE_BYTES)))
        except InputError:
            raise
        except (ValueError, TypeError, RecursionError):
            raise refusal(self.path / RESULTS, "this is damaged", "Run the event again.") from None

    @property
    def rows(self) -> Rows:
        return _rows_in(self.path)

    def records(self, table: str) -> Iterator[dict[str, str]]:
        rows = self.rows(table)
        headings = next(rows)
        return (dict(zip(headings, row, strict=False)) for row in rows)

    def inputs(self) -> tuple[EventFiles, Options]:
        return read_inputs(self.path, self.manifest)


def open_run(path: Path) -> RunFolder:
    manifest = read_manifest(resolved(path))
    if not manifest or manifest.get("kind") != "run":
        hint = "This is an event: run it first, then give" if os.path.lexists(path / "event.toml") else "Give"
        raise refusal(
            path,
            f"this is not a run folder with a sound {MANIFEST}",
            f"{hint} the folder that `cea-buckets run` wrote.",
        )
    if manifest.get("format") != FORMAT:
        raise refusal(
            path,
            f"this run is in format {manifest.get('format')}, and this version reads {FORMAT}",
            "Upgrade cea-buckets.",
        )
    if manifest.get("complete") is False:
        raise refusal(path, "this run was cut off while it was being written", "Run the event again.")
    tables = manifest.get("tables")
    if not (describes_inputs(manifest) and isinstance(tables, dict) and all(map(is_inside, tables))):
        raise refusal(path / MANIFEST, "this is damaged", "Run the event again.")
    return RunFolder(path, manifest)
