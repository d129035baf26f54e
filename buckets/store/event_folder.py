"""Writes the files of a new or imported event, never over an analyst's own."""

from collections.abc import Mapping
from pathlib import Path

from buckets.domain.findings import InputError, Place, Problem
from buckets.store import disk
from buckets.store.staging import workspace


def add_files(out: Path, files: Mapping[str, bytes], replaceable: Mapping[str, bytes] | None = None) -> None:
    """A file may be replaced only while it is, byte for byte, as in `replaceable`: a template, or as last read."""
    out = disk.resolved(out)
    with workspace(out) as stage:
        taken = [
            name
            for name in files
            if disk.resolved(out / name) != out / name  # a link, or within one
            or (
                (out / name).exists()
                and (not (out / name).is_file() or (out / name).read_bytes() != (replaceable or {}).get(name))
            )
        ]
        if taken:
            remedy = "Nothing was written. Choose a new folder, or move the file away."
            raise InputError(Problem(Place(str(out / name)), "this already exists", remedy) for name in taken)
        for name, content in files.items():
            stage.write(name, content)
        if not out.exists():
            disk.move(stage.path, out)
            return
        for name in files:
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            if (out / name).exists():
                (out / name).open("r+b").close()  # refused while Excel has it open, and nothing has changed yet
        for name in files:
            disk.move(stage.path / name, out / name)
        disk.flush_folder(out)
