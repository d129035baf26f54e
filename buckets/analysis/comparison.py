"""Runs side by side. The first is the base."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from buckets.domain.words import cash, count, plain, points
from buckets.inputs.values.vocabulary import name_key


class Compared(NamedTuple):
    label: str
    results: Mapping[str, Any]
    parties: Iterable[Mapping[Any, Any]]  # the rows of net_by_party


def compare_runs(runs: Sequence[Compared]) -> dict[str, Any]:
    same_event = len({name_key(run.results["event"]["entity"]) for run in runs}) == 1
    prices = _rows("auction", [_prices(run.results) for run in runs], with_changes=same_event)
    decisions = [{b["id"]: b["decision"] for b in run.results["buckets"]} for run in runs]
    parties = _parties(runs) if same_event else []
    return {
        "same_event": same_event,
        "runs": [{"label": run.label, **run.results["event"], "scenario": run.results["scenario"]} for run in runs],
        "currency_digits": {code: n for run in runs for code, n in run.results["currency_digits"].items()},
        "prices": prices,
        "decisions": _rows("bucket", decisions, with_changes=False) if same_event else [],
        "parties": parties,
        "headlines": _headlines(runs, prices, decisions, parties) if same_event else _ranges(runs),
    }


def _prices(results: Mapping[str, Any]) -> dict[str, Decimal | None]:
    found = {a["id"]: a["final_price"] for a in results["auctions"]}
    found |= {b["id"]: b["settlement_price"] for b in results["buckets"] if b["decision"] == "deemed"}
    return {name: None if price is None else Decimal(price) for name, price in found.items()}


def _rows(label: str, columns: Sequence[Mapping[str, Any]], with_changes: bool) -> list[dict[str, Any]]:
    rows = []
    for name in dict.fromkeys(name for column in columns for name in column):
        values = [column.get(name) for column in columns]
        changes = [
            v - values[0] if with_changes and v is not None and values[0] is not None else None for v in values[1:]
        ]
        rows.append({label: name, "values": values, "changes": changes})
    return rows


def _parties(runs: Sequence[Compared]) -> list[dict[str, Any]]:
    spelling: dict[str, str] = {}
    nets = [
        {
            (row["currency"], spelling.setdefault(name_key(row["party"]), row["party"])): Decimal(row["net"])
            for row in run.parties
        }
        for run in runs
    ]
    if not all(run.results["settlement"] for run in runs):
        return []
    rows = []
    for currency, party in sorted({key for net in nets for key in net}):
        values = [net.get((currency, party), Decimal(0)) for net in nets]
        rows.append(
            {"currency": currency, "party": party, "values": values, "changes": [v - values[0] for v in values[1:]]}
        )
    return sorted(rows, key=lambda row: (row["currency"], -max(map(abs, row["changes"]))))


def _headlines(
    runs: Sequence[Compared], prices: Sequence[Any], decisions: Sequence[Mapping[str, str]], parties: Sequence[Any]
) -> list[str]:
    def in_cash(run: Compared) -> list[Any]:
        return [s for s in (run.results["settlement"] or {}).get("statuses", ()) if s["status"] == "auction"]

    lines = []
    for n, run in enumerate(runs[1:]):
        said = []
        for row in prices:
            before, after, change = row["values"][0], row["values"][n + 1], row["changes"][n]
            if change:
                said.append(
                    f"{row['auction']} is {plain(after)}, {points(change)} {'above' if change > 0 else 'below'} "
                    f"{plain(before)}."
                )
            elif before != after:
                said.append(
                    f"{row['auction']} {'has no price' if after is None else f'has a price, {plain(after)}'}, "
                    "unlike the base."
                )
        if differing := sum(decisions[0].get(b) != decisions[n + 1].get(b) for b in {*decisions[0], *decisions[n + 1]}):
            said.append(f"The decision differs for {count(differing, 'bucket')}.")
        for currency in sorted({row["currency"] for row in parties if row["changes"][n]}):
            changes = sorted((row["changes"][n], row["party"]) for row in parties if row["currency"] == currency)
            (loss, loser), (gain, gainer) = changes[0], changes[-1]
            said.append(f"{gainer} gains most, {cash(currency, gain)}; {loser} loses most, {cash(currency, -loss)}.")
        if parties and in_cash(run) != in_cash(runs[0]):
            said.append(
                "Different trades settle in cash, so the changes are not all gains and losses: a trade that is "
                "pending, untriggered or physically settled counts as nothing."
            )
        lines += [
            f"In {run.label}: {line}" for line in said or ["no price, decision or payment differs from the base."]
        ]
    return lines


def _ranges(runs: Sequence[Compared]) -> list[str]:
    lines = []
    for run in runs:
        known = sorted({price for price in _prices(run.results).values() if price is not None})
        span = "has no price yet" if not known else f"cleared at {plain(known[0])}"
        if len(known) > 1:
            span = f"cleared between {plain(known[0])} and {plain(known[-1])}, {points(known[-1] - known[0])} apart"
        lines.append(f"{run.results['event']['entity']} ({run.label}) {span}.")
    return lines
