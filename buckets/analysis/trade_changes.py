"""Which trades differ between two runs, and how. Each is counted once, under the first kind that fits it."""

from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from buckets.domain.words import count, listed

KINDS = {
    "added": "added",
    "removed": "removed",
    "amended": "with other terms",
    "triggering": "triggered differently",
    "moved": "moved to another bucket or auction",
    "status": "with another status",
    "cash": "with only another payment",
}
COLUMNS = ("trade_id", "change", "before", "after")
_FIGURES = (
    *("trade_id", "buyer", "seller", "currency", "maturity", "notional"),
    *("triggered_by", "bucket", "auction", "status", "price", "net"),
)
_EXACT = pa.decimal128(30, 4)
_MOST_NAMED = 3


def trade_changes(before: Any, after: Any) -> pa.Table:
    """Of two settlements tables, in Arrow or pandas: a row of COLUMNS for each trade that differs."""
    before, after = _as_text(before), _as_text(after)
    if before.equals(after):
        return pa.table({name: pa.array([], pa.string()) for name in COLUMNS})
    touched = _touched(before, after)
    then, now = (_by_trade(table.filter(pc.is_in(table["trade_id"], touched))) for table in (before, after))
    both = then.join(now, "trade_id", join_type="full outer", left_suffix=":then", right_suffix=":now")
    tests = {"added": pc.is_null(both["words:then"]), "removed": pc.is_null(both["words:now"])}
    tests |= {kind: pc.not_equal(both[f"{kind}:then"], both[f"{kind}:now"]) for kind in KINDS if kind not in tests}
    fitting = pc.make_struct(*tests.values(), field_names=list(tests))
    change, rank = pc.case_when(fitting, *tests), pc.case_when(fitting, *range(len(tests)))
    told = {
        when: pc.if_else(
            pc.is_in(change, pa.array(["added", "removed", "amended"])),
            _joined(both[f"terms:{when}"], ": ", both[f"words:{when}"]),
            both[f"words:{when}"],
        )
        for when in ("then", "now")
    }
    found = pa.table([both["trade_id"], change, told["then"], told["now"], rank], [*COLUMNS, "rank"])
    return found.filter(pc.is_valid(change)).sort_by([("rank", "ascending"), ("trade_id", "ascending")]).select(COLUMNS)


def counted(changes: pa.Table) -> dict[str, int]:
    found = {row["values"]: row["counts"] for row in pc.value_counts(changes["change"]).to_pylist()}
    return {kind: found.get(kind, 0) for kind in KINDS}


def trades_in_words(changes: pa.Table) -> Iterator[str]:
    said = []
    for kind, number in counted(changes).items():
        if number:
            ids = changes["trade_id"].filter(pc.equal(changes["change"], kind))[:_MOST_NAMED].to_pylist()
            if number > len(ids):
                ids.append(count(number - len(ids), "other"))
            said.append(f"{number:,} {KINDS[kind]} ({listed(ids)})")
    if said:
        yield f"Trades: {'; '.join(said)}."


def _as_text(table: Any) -> pa.Table:
    table = pa.table(table)
    return pa.table({name: table[name].cast(pa.string()) for name in _FIGURES})


def _touched(before: pa.Table, after: pa.Table) -> pa.Array:
    """The ids with a row that the other run lacks, so that only those need be put into words."""
    then, now = (
        pc.binary_join_element_wise(*table.columns, "\n", null_handling="replace") for table in (before, after)
    )
    gone = before["trade_id"].filter(pc.invert(pc.is_in(then, now)))
    come = after["trade_id"].filter(pc.invert(pc.is_in(now, then)))
    return pc.unique(pa.chunked_array([*gone.chunks, *come.chunks], pa.string()))


def _joined(*pieces: Any) -> pa.ChunkedArray:
    """Null wherever a piece is."""
    return pc.binary_join_element_wise(*pieces, "")


def _phrase(*pieces: Any) -> pa.ChunkedArray:
    return pc.fill_null(_joined(*pieces), "")


def _plain(numbers: pa.ChunkedArray) -> pa.ChunkedArray:
    """Without trailing zeros, which depend on what else is in the column."""
    text = numbers.cast(pa.string())
    return pc.if_else(pc.match_substring(text, "."), pc.utf8_rtrim(pc.utf8_rtrim(text, "0"), "."), text)


def _grouped(numbers: pa.ChunkedArray) -> pa.ChunkedArray:
    """With commas between the thousands, which are found from the right."""
    return pc.utf8_reverse(pc.replace_substring_regex(pc.utf8_reverse(_plain(numbers)), r"(\d{3})\B", r"\1,"))


def _by_trade(parts: pa.Table) -> pa.Table:
    """A row for each trade: what decides each kind of change, and the trade in words."""
    notional, net, price = _grouped(parts["notional"]), _grouped(parts["net"]), _plain(parts["price"])
    elsewhere = pc.fill_null(pc.not_equal(parts["auction"], parts["bucket"]), True)
    place = _phrase(
        _phrase(", in ", parts["bucket"]), pc.if_else(elsewhere, _phrase(", auction ", parts["auction"]), "")
    )
    who = _phrase(" ", parts["triggered_by"], "-triggered")
    trigger = _joined(notional, pc.replace_substring(who, "automatic-", "automatically "))
    outcome = pc.coalesce(_joined(", at ", price, ", net ", net), _joined(", ", parts["status"]))
    by_part = {
        "triggering": trigger,
        "moved": place,
        "status": parts["status"],
        "cash": outcome,
        "words": _joined(trigger, place, outcome),
    }
    terms = ("buyer", "seller", "currency", "maturity")
    columns = {name: parts[name] for name in ("trade_id", *terms)} | by_part
    columns["notional"] = parts["notional"].cast(_EXACT)
    trades = (
        pa.table(columns)
        .group_by("trade_id", use_threads=False)  # which keeps the parts in order
        .aggregate([*((name, "first") for name in terms), ("notional", "sum"), *((name, "list") for name in by_part)])
    )
    buyer, seller, currency, maturity = (trades[f"{name}_first"] for name in terms)
    said = _joined(buyer, " from ", seller, ", ", currency, " ", _grouped(trades["notional_sum"]), " to ", maturity)
    return pa.table(
        {
            "trade_id": trades["trade_id"],
            "terms": said,
            "amended": pc.replace_substring(pc.utf8_lower(said), " ", ""),  # names match whatever their case
            **{name: pc.binary_join(trades[f"{name}_list"], "; ") for name in by_part},
        }
    )
