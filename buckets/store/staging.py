"""Writes a folder whole or not at all, and never over a file that this program did not make."""

import glob
import hashlib
import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from buckets.domain.findings import InputError, Place, Problem, refusal
from buckets.results.plain_data import json_bytes
from buckets.store.manifest import FORMAT, MADE_BY, MANIFEST, fingerprint, read_manifest
from buckets.version import __version__

EDITED = "edited"


class Stage:
    """A hidden folder that takes the files until all are written."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files: dict[str, str] = {}
        self.about: dict[str, Any] = {}  # more for the manifest
        self.set_aside: list[Path] = []  # earlier files of ours that someone had edited

    def write(self, name: str, content: bytes | Iterable[bytes | memoryview]) -> None:
        digest, target = hashlib.sha256(), self.path / name
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as file:
            for chunk in [content] if isinstance(content, bytes) else content:
                file.write(chunk)
                digest.update(chunk)
        self.files[name] = digest.hexdigest()


@contextmanager
def workspace(out: Path) -> Iterator[Stage]:
    """A stage on the same disk as `out`, held alone. It is removed however the work ends."""
    made = [folder for folder in out.parents if not folder.exists()]
    try:
        if out.exists() and not out.is_dir():
            raise refusal(out, "this is a file, not a folder", "Choose another name.")
        out.parent.mkdir(parents=True, exist_ok=True)
        with _locked(out.parent):
            home = out if _stays_put(out) else out.parent
            prefix = f".{out.name}.{MADE_BY}-partial-"
            for folder in (out, out.parent) if sys.platform != "win32" else ():
                for stale in folder.glob(f"{glob.escape(prefix)}*"):
                    shutil.rmtree(stale, ignore_errors=True)  # left by a kill: with the lock held, nobody is writing it
            scratch = home / f"{prefix}{os.getpid()}"
            try:
                (scratch / "new").mkdir(parents=True)
                yield Stage(scratch / "new")
            finally:
                with _uninterrupted():
                    shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        remedy = "Free some space, close any of its files that are open, or choose another folder."
        raise refusal(out, f"it could not be written ({error.strerror or error})", remedy) from error
    finally:
        for folder in made:
            with suppress(OSError):
                folder.rmdir()  # only if still empty


def _stays_put(out: Path) -> bool:
    """Whether the folder cannot be swapped for another, so that the stage may as well be inside it."""
    if not out.is_dir():
        return False
    someone_elses = any(out.iterdir()) and not (out / MANIFEST).exists()
    return someone_elses or Path.cwd().is_relative_to(out) or out.is_mount() or not os.access(out.parent, os.W_OK)


@contextmanager
def publishing(out: Path, kind: str, *, amend: bool = False) -> Iterator[Stage]:
    """What is staged replaces the folder's earlier files of ours; with `amend`, only those of the same name."""
    out = out.resolve()
    with workspace(out) as stage:
        earlier = read_manifest(out) or {}
        if earlier.get("kind", kind) != kind:
            raise refusal(out, f"this folder holds a {earlier['kind']}, not a {kind}", "Choose another with --out.")
        if (out / "event.toml").exists():  # its tables and the results' would be mistaken for each other
            raise refusal(out, "this is an event's own folder", "Choose another with --out; one inside it will do.")
        yield stage
        owned: dict[str, str] = earlier.get("files", {})
        manifest = {"format": FORMAT, "made_by": MADE_BY, "version": __version__, "kind": kind, **stage.about}
        manifest = (earlier if amend else manifest) | {
            "files": dict(sorted(((owned if amend else {}) | stage.files).items()))
        }
        (stage.path / MANIFEST).write_bytes(json_bytes(manifest))
        _refuse_collisions(out, [*stage.files, MANIFEST], {*owned, MANIFEST} if earlier else set())
        outgoing = {
            name: digest
            for name, digest in owned.items()
            if _is_own_file(out, name) and (not amend or name in stage.files)
        }
        edited = [name for name, digest in outgoing.items() if fingerprint(out / name) != digest]
        with _uninterrupted():
            if amend or edited or not _can_swap(out, stage, outgoing):
                _replace_in_place(
                    out, stage, manifest | {"files": owned | stage.files, "complete": amend}, outgoing, edited
                )
            else:
                _swap(out, stage)


def _is_own_file(out: Path, name: str) -> bool:
    return (out / name).is_file() and (out / name).resolve() == out / name  # nothing reached through a link


def _refuse_collisions(out: Path, names: list[str], owned: set[str]) -> None:
    blocked = {
        out / name: None
        for name in names
        if os.path.lexists(out / name) and not (name in owned and _is_own_file(out, name))
    }
    blocked |= {parent: None for name in names if (parent := (out / name).parent).is_symlink() or parent.is_file()}
    if blocked:
        remedy = "Move it away, or choose another folder with --out."
        raise InputError(
            Problem(Place(str(path)), "this is in the way, and this program did not make it", remedy)
            for path in blocked
        )


def _can_swap(out: Path, stage: Stage, ours: Mapping[str, str]) -> bool:
    """Whether the folder holds nothing of anyone else's, and nobody is standing in it."""
    if not out.exists():
        return True
    known = {out / MANIFEST} | {path for name in ours for path in (out / name, *(out / name).parents)}
    return not stage.path.is_relative_to(out) and all(path in known for path in out.rglob("*"))


def _swap(out: Path, stage: Stage) -> None:
    old = stage.path.with_name("old")
    if out.exists():
        shutil.copymode(out, stage.path)
        out.rename(old)
    try:
        stage.path.rename(out)
    except OSError:
        if old.exists():
            old.rename(out)
        raise


def _replace_in_place(
    out: Path, stage: Stage, interim: Mapping[str, Any], outgoing: Iterable[str], edited: list[str]
) -> None:
    """Only renames, with the manifest saying "incomplete" meanwhile; old and new files are never mixed."""
    scratch = stage.path.parent
    (scratch / MANIFEST).write_bytes(json_bytes(interim))
    moves = []
    for name in sorted(outgoing, key=lambda name: name != "results.json"):
        target = _unused_name(out / EDITED / name) if name in edited else scratch / "old" / name
        stage.set_aside += [target] * (name in edited)
        moves.append((out / name, target))
    moves += [(stage.path / name, out / name) for name in sorted(stage.files, key=lambda name: name == "results.json")]
    before = (out / MANIFEST).read_bytes() if (out / MANIFEST).exists() else None
    done: list[tuple[Path, Path]] = []
    try:
        (scratch / MANIFEST).replace(out / MANIFEST)
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
            done.append((source, target))
        (stage.path / MANIFEST).replace(out / MANIFEST)
    except OSError:  # a file held open on Windows, most often
        for source, target in reversed(done):
            target.rename(source)
        if before is None:
            (out / MANIFEST).unlink(missing_ok=True)
        else:
            (out / MANIFEST).write_bytes(before)
        raise


def _unused_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Locking the parent itself leaves no lock file behind, and a kill releases it."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network disks have no locks
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda n, _: held.append(n)) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for waiting in held[:1]:
            signal.raise_signal(waiting)
