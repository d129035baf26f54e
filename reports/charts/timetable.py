"""The timetable as a line of dated steps."""

from collections.abc import Sequence
from textwrap import wrap

from reports import text
from reports.charts.canvas import GREY, NAVY, WIDTH, Canvas


def timetable(steps: Sequence[tuple[str, str]], as_of: str | None = None) -> str:
    """`steps` are dates with their labels, in order. They are spaced evenly, as most fall within a fortnight."""
    pitch = WIDTH / len(steps)
    labels = [wrap(label, max(int(pitch / 5.6), 11), break_on_hyphens=False) for _, label in steps]
    canvas = Canvas(40 + 12 * max(map(len, labels)))
    canvas.line((pitch / 2, 24), (WIDTH - pitch / 2, 24), stroke=NAVY)
    for n, ((when, _), label) in enumerate(zip(steps, labels, strict=True)):
        x = pitch * (n + 0.5)
        canvas.text(x, 9, text.short_day(when), "middle", bold=len(steps) < 9)
        canvas.mark(x, 24, "ring" if as_of and when > as_of else "dot")
        for line, words in enumerate(label):
            canvas.text(x, 39 + 12 * line, words, "middle", GREY)
    return canvas.svg()
