"""The reports of a sweep and of the model."""

import re
from collections.abc import Iterator
from decimal import Decimal

from reports import text
from reports.charts.lines import lines
from reports.document import Block, Data, Document, Figure, Paragraph, table
from reports.run_report import footer
from reports.sections.front import banners

_SWEEP_ROWS = 60


def sweep_document(sweep: Data) -> Document:
    points, what = sweep["points"], sweep["key"] + (f" of {sweep['auction']}" if sweep["auction"] else "")
    change = f"{what} runs from {points[0]['value']} to {points[-1]['value']}, and all else is held as it was."
    blocks = [*banners(sweep, {"name": "What-if", "changes": [change, *sweep["changes"]]}), *_sweep_charts(sweep, what)]

    def figures(point: Data) -> tuple[str | None, ...]:
        return (
            *map(point["prices"].get, sweep["auctions"]),
            *map(point["payouts"].get, sweep["currencies"]),
            point["settled"],
            point["note"],
        )

    turns = [
        p for n, p in enumerate(points) if len(points) <= _SWEEP_ROWS or n == 0 or figures(p) != figures(points[n - 1])
    ]
    columns = [
        *(f"{name}:number" for name in sweep["auctions"]),
        *(f"Total payout ({code}):number" for code in sweep["currencies"]),
    ]
    blocks.append(
        table(
            "Final prices (percent of par) and total payout",
            ["Value:number", *columns, "Trades in cash:number", "Remark:text"],
            [("As given", *figures(sweep["base"])), *((point["value"], *figures(point)) for point in turns)],
            "Only the values at which a figure changes; all are in sweep.csv. " * (len(turns) < len(points))
            + "The payout is gross, before accrual, and only of trades that settle in cash."
            * bool(sweep["currencies"]),
            "sweep.csv",
        )
    )
    return Document("Sweep", sweep["entity"], f"{what}, at {len(points):,} values", footer(sweep, True), blocks)


def _sweep_charts(sweep: Data, what: str) -> Iterator[Block]:
    points = sweep["points"]
    xs: list[float] | list[str] = [point["value"] for point in points]
    if all(re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", str(value)) for value in xs):
        large = max(map(float, xs)) >= 1e6
        xs, what = [float(value) / (1e6 if large else 1) for value in xs], what + ", million" * large

    def series(key: str, name: str, unit: float) -> list[float | None]:
        return [float(point[key][name]) / unit if name in point[key] else None for point in points]

    if sweep["auctions"]:
        prices = {name: series("prices", name, 1) for name in sweep["auctions"]}
        yield Figure("The final price of each auction, at each value.", lines(xs, prices, what, "Percent of par"))
    for code in sweep["currencies"]:
        chart = lines(xs, {"Total payout": series("payouts", code, 1e6)}, what, f"{code} million")
        yield Figure(f"The total {code} payout from sellers to buyers, at each value.", chart)


def model_document(model: Data) -> Document:
    def four(value: float) -> Decimal:
        return round(Decimal(value), 4) + 0

    curves = {
        "High: auction": "high_state_price",
        "High: competitive": "high_state_competitive_price",
        "Low: auction": "low_state_price",
        "Low: competitive": "low_state_competitive_price",
    }
    series = {label: [point[key] for point in model["curve"]] for label, key in curves.items()}
    blocks: list[Block] = [
        Paragraph(
            "This is the theory of Du and Zhu (2017), not a result of any real auction. Prices are per unit "
            "of face value.",
            "banner",
            "Note.",
        ),
        Paragraph(
            "Only one side may place limit orders in the second stage. So the price is too low when the open "
            "interest is to buy, "
            "and too high when it is to sell. A double auction gives the competitive price."
        ),
        table(
            f"Prices at m = {model['m']} (Proposition {model['proposition']})",
            ["State:text", "Open interest:label", "Auction price:number", "Competitive price:number", "Bias:signed"],
            [
                (
                    text.sentence(state),
                    way,
                    *(four(model[f"{state}_state_{key}"]) for key in ("price", "competitive_price", "bias")),
                )
                for state, way in (("high", "To buy"), ("low", "To sell"))
            ],
        ),
        Figure(
            "The paper's Figure 5: the auction's price against the competitive one, in the high and the low state.",
            lines(
                [point["m"] for point in model["curve"]],
                series,
                "m, the share of high-value traders in the high state",
                "Price",
            ),
        ),
        table(
            "Parameters",
            ["Parameter:text", "Value:number"],
            [(k.replace("_", " ").replace("cds", "CDS"), four(v)) for k, v in model["parameters"].items()],
        ),
    ]
    if finite := model["finite_double_auction"]:
        columns = ["Trader:number", "Value:number", "CDS position:number", "Bonds bought:number", "Efficient:number"]
        rows = [(n, *map(four, trader.values())) for n, trader in enumerate(finite["traders"], 1)]
        blocks.append(
            table(f"The finite double auction of Proposition B1 clears at {four(finite['price'])}", columns, rows)
        )
    return Document(
        "Model",
        "Bias in the two-stage auction",
        "Du and Zhu (2017), Propositions 4 and 5",
        "A model, not an event",
        blocks,
    )
