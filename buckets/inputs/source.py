"""Finds an event's files and takes their bytes, once: what is computed is then what is stored."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath

from buckets.domain.findings import Finding, Place, Problem, refusal
from buckets.domain.words import did_you_mean, listed, nearest, quoted
from buckets.inputs import limits
from buckets.inputs.examples import EXAMPLES, example_files
from buckets.inputs.formats.grid import too_large
from buckets.inputs.formats.suffixes import READABLE, TABULAR, WORKBOOKS
from buckets.inputs.log import Log
from buckets.inputs.tables.schema import TABLE_ALIASES, TABLES
from buckets.inputs.values.vocabulary import squeeze

_PARTS = {squeeze(name): name for name in (*TABLES, "event")} | TABLE_ALIASES


@dataclass(frozen=True)
class EventFiles:
    name: str
    files: Mapping[str, bytes]
    parts: Mapping[str, str]  # the file of each table, and of "event"
    problems: tuple[Problem, ...] = ()
    findings: tuple[Finding, ...] = ()


def read_bytes(path: Path, most: int, label: str | None = None) -> bytes:
    label = label or str(path)
    try:
        if not path.is_file():
            raise refusal(label, "there is no such file", "Check the name.")
        if path.stat().st_size > most:
            raise too_large(label, f"{most:,} bytes")
        return path.read_bytes()
    except OSError as error:
        raise refusal(
            label, f"it cannot be read ({error.strerror})", "Close it in other programs, and check its permissions."
        ) from None


def open_source(event: str | Path) -> EventFiles:
    path = Path(event)
    if str(event) in EXAMPLES and not any(path.glob("[Ee]vent.*")):
        bundled = {name: file.read_bytes() for name, file in example_files(str(event)).items()}
        return EventFiles(str(event), bundled, {PurePath(name).stem: name for name in bundled})
    if path.is_file() and path.name.lower() == "event.toml":
        path = path.parent
    if path.is_file() and path.suffix.lower() in WORKBOOKS:
        return EventFiles(path.stem, {path.name: read_bytes(path, limits.TABLE_BYTES)}, {"event": path.name})
    if not path.is_dir():
        remedy = f"Give an event folder, an .xlsx workbook, or one of the examples: {', '.join(EXAMPLES)}."
        raise refusal(event, "this is not an event", did_you_mean(str(event), EXAMPLES) + remedy)
    log = Log()
    try:
        names = sorted(p.name for p in path.iterdir() if not p.is_dir() and not p.name.startswith((".", "~$")))
    except OSError as error:
        raise refusal(event, f"the folder cannot be read ({error.strerror})", "Check its permissions.") from None
    parts = sort_parts({name: _stem(name) for name in names}, log)
    if "event" not in parts:
        remedy = "Give the folder that holds it, or start one with: cea-buckets init FOLDER"
        log.problem(Place(str(event)), "there is no event.toml here", remedy)
        log.stop_if_bad()
    files = {}
    for part, name in parts.items():
        with log.reading(part):
            most = limits.SETTINGS_BYTES if name.lower().endswith(".toml") else limits.TABLE_BYTES
            files[name] = read_bytes(path / name, most, name)
    if "event" in log.unsound:
        log.stop_if_bad()
    parts = {part: name for part, name in parts.items() if name in files}
    return EventFiles(path.resolve().name, files, parts, tuple(log.problems), tuple(log.findings))


def _stem(name: str) -> str | None:
    """What to match with the tables' names; None for a file that cannot be one."""
    path = PurePath(name)
    suffix, part = path.suffix.lower(), _PARTS.get(squeeze(path.stem))
    if suffix in ((".toml", *WORKBOOKS) if part == "event" else READABLE):
        return path.stem
    return name + "?" if suffix in TABULAR or part else None


def sort_parts(stems: Mapping[str, str | None], log: Log, kind: str = "file") -> dict[str, str]:
    """Which file or sheet is which table. One that is nearly a table is an error, lest it be silently left out."""
    parts: dict[str, str] = {}
    for label, stem in stems.items():
        if stem is None:
            continue
        part = None if stem.endswith("?") else _PARTS.get(squeeze(stem))
        if part in parts:
            log.problem(Place(label), f"this and {parts[part]} are both the {part} {kind}", "Keep one of them.")
        elif part:
            parts[part] = label
        elif close := _nearly(stem, _PARTS):
            meant = _PARTS[close] + ("" if kind == "sheet" else ".toml" if close == "event" else ".csv")
            formats = " Tables are read from .csv, .tsv, .xlsx or .parquet." if stem.endswith("?") else ""
            remedy = f"Did you mean {quoted(meant)}? Rename it, or move it out of the event.{formats}"
            log.problem(Place(label), f"this {kind} is nearly {_PARTS[close]} by name, and would not be read", remedy)
            log.unsound.add(_PARTS[close] if close != "event" else "")
        elif not stem.endswith("?") and squeeze(stem) not in ("readme", "notes", "help"):
            log.note(f"{kind}-ignored", f"Not read: the tables are {listed(TABLES)}.", Place(quoted(label)[1:-1]))
    return parts


def _nearly(stem: str, names: Iterable[str]) -> str | None:
    bare = squeeze(re.sub(r"\.\w*\??$", "", stem))
    within = [name for name in names if bare == name or (name != "event" and (name in bare or name.endswith(bare)))]
    return next(iter((within if len(bare) > 4 else []) or nearest(bare, names, cutoff=0.78)), None)
