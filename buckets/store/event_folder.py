"""Writes the files of a new or imported event, never over an analyst's own."""

from collections.abc import Mapping
from pathlib import Path

from buckets.domain.findings import InputError, Place, Problem
from buckets.store.staging import workspace


def add_files(out: Path, files: Mapping[str, bytes], replaceable: Mapping[str, bytes] | None = None) -> None:
    """A file may be replaced only while it is, byte for byte, as in `replaceable`: an untouched template, or
    the file as an import read it. They are moved in in their order.
    """
    out = out.resolve()
    with workspace(out) as stage:
        taken = [
            name
            for name in files
            if (out / name).resolve() != out / name  # a link, or within one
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
            stage.path.rename(out)
            return
        for name in files:
            (out / name).parent.mkdir(parents=True, exist_ok=True)
        for name in files:
            (stage.path / name).replace(out / name)
