"""Progress on a terminal, once work has lasted a second. Nothing is shown when piped."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_PATIENCE = 1.0  # seconds


class Meter:
    def __init__(self, doing: str, total: int | None) -> None:
        self._doing, self._total, self._done = doing, total, 0
        self._shown: tuple[Progress, TaskID] | None = None

    def advance(self, doing: str | None = None) -> None:
        self._done, self._doing = self._done + 1, doing or self._doing
        if self._shown:
            self._shown[0].update(self._shown[1], completed=self._done, description=self._doing)

    def show(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        counted = (BarColumn(), MofNCompleteColumn()) if self._total else ()
        spinner = SpinnerColumn("line")  # the fonts of the Windows console lack the usual dots
        columns = (spinner, TextColumn("{task.description}", markup=False), *counted, TimeElapsedColumn())
        bar = Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self._shown = bar, bar.add_task(self._doing, total=self._total, completed=self._done)
        bar.start()

    def hide(self) -> None:
        if self._shown:
            self._shown[0].stop()


@contextmanager
def progress(doing: str, total: int | None = None) -> Iterator[Meter]:
    meter = Meter(doing, total)
    if not sys.stderr.isatty():
        yield meter
        return
    timer = threading.Timer(0 if total else _PATIENCE, meter.show)
    timer.start()
    try:
        yield meter
    finally:
        timer.cancel()
        timer.join()
        meter.hide()
