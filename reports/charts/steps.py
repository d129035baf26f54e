"""The dependency graph: the committee's steps along the top, and below them the fan-out by bucket and auction."""

from collections.abc import Sequence

from buckets.results.schema.run import StepData
from reports import text
from reports.charts.canvas import AMBER, GREY, INK, PALE, WHITE, WIDTH, Canvas

_FILLS = {"done": (PALE, ""), "waiting": (WHITE, "3 2"), "failed": (AMBER, ""), "blocked": ("#f6e3c5", "3 2")}
_HEIGHT, _ROW = 15, 20
# Left edge and width of each kind of step in the fan-out.
_COLUMNS = {
    "first-stage": (1, 108),
    "second-stage": (121, 108),
    "price": (241, 108),
    "settlement": (361, 108),
    "movement": (531, 108),
}
_LAST = ("ledger", "netting")


def steps(all_steps: Sequence[StepData]) -> str:
    boxes: dict[str, tuple[float, float, float]] = {}
    depth: dict[str, int] = {}
    for step in (s for s in all_steps if ":" not in s["name"] and s["name"] not in _LAST):
        name = step["name"]
        depth[name] = _depth(name, all_steps)
        boxes[name] = (1 + 110 * depth[name], 28 + _ROW * (list(depth.values()).count(depth[name]) - 1), 88)
    top = max(y for _, y, _ in boxes.values()) + 46
    rows: dict[bool, list[str]] = {True: [], False: []}
    kinds: dict[str, None] = {}
    for step in (s for s in all_steps if ":" in s["name"]):
        kind, _, subject = step["name"].partition(":")
        listed = rows[kind == "movement"]
        if subject not in listed:
            listed.append(subject)
        boxes[step["name"]] = (_COLUMNS[kind][0], top + _ROW * listed.index(subject), _COLUMNS[kind][1])
        kinds[kind] = None
    bottom = max(y for _, y, _ in boxes.values()) + _ROW
    if any(step["name"] in _LAST for step in all_steps):
        boxes |= {"ledger": (361, bottom + 10, 108), "netting": (241, bottom + 10, 108)}
        bottom += 10 + _ROW
    canvas = Canvas(bottom)
    canvas.legend(
        1,
        [
            (fill, text.sentence(state))
            for state, (fill, _) in _FILLS.items()
            if any(s["state"] == state for s in all_steps)
        ],
    )
    if kinds:
        canvas.line((1, top - 22), (WIDTH - 1, top - 22), stroke=PALE)
    for kind in kinds:
        canvas.text(_COLUMNS[kind][0] + _COLUMNS[kind][1] / 2, top - 10, text.spaced(kind), "middle", GREY)
    for step in all_steps:
        for source in step["after"]:
            implied = source in depth and depth.get(step["name"], 0) > depth[source] + 1
            if (":" in source) == (":" in step["name"]) and step["name"] != "ledger" and not implied:
                _edge(canvas, boxes[source], boxes[step["name"]])
    if "ledger" in boxes:
        settlements = [y for name, (_, y, _) in boxes.items() if name.startswith("settlement:")]
        canvas.line((415, min(settlements, default=bottom - _ROW)), (415, bottom - _ROW))
        canvas.line((585, top), (585, bottom - 12.5), (469, bottom - 12.5))
    for step in all_steps:
        (x, y, width), (fill, dash) = boxes[step["name"]], _FILLS[step["state"]]
        canvas.box(x, y, width, _HEIGHT, fill, GREY, dash)
        canvas.text(x + width / 2, y + _HEIGHT / 2, text.clipped(step["name"].split(":", 1)[-1], 18), "middle", INK)
    return canvas.svg()


def _depth(name: str, all_steps: Sequence[StepData]) -> int:
    after = next(step["after"] for step in all_steps if step["name"] == name)
    return max((_depth(source, all_steps) + 1 for source in after), default=0)


def _edge(canvas: Canvas, source: tuple[float, float, float], target: tuple[float, float, float]) -> None:
    rightward = source[0] < target[0]
    start = (source[0] + source[2] if rightward else source[0], source[1] + _HEIGHT / 2)
    end = (target[0] if rightward else target[0] + target[2], target[1] + _HEIGHT / 2)
    canvas.ribbon(start, end, 0.8, GREY)
    back = -4 if rightward else 4
    canvas.line((end[0] + back, end[1] - 2.5), end, (end[0] + back, end[1] + 2.5))
