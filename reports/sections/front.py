"""Page one, which stands alone, and why the prices differ."""

from collections.abc import Iterator, Sequence

from buckets.results.schema.auctions import AuctionData
from buckets.results.schema.committee import BucketData
from buckets.results.schema.run import FindingData, Results, ScenarioData
from reports import columns, text
from reports.charts import auction as charts
from reports.document import Block, Bullets, Figure, Heading, Paragraph, Tiles, table

_ROOM_FOR_CHART = 4  # buckets


def subtitle(results: Results) -> str:
    event, held = results["event"], results["timeline"]["auction"]
    parts = [
        "Credit event" if event["credit_event"] == "other" else text.spaced(event["credit_event"]),
        text.CLAUSES.get(event["clause"] or ""),
        event["definitions"] and text.definitions_name(event["definitions"]),
        event["currency"],
        held and f"auction date {text.day(held)}",
    ]
    return " · ".join(filter(None, parts))


def provisional(findings: Sequence[FindingData] = ()) -> str:
    doubts = [finding["message"] for finding in findings if finding["level"] == "doubt"]
    if not doubts:
        return "A doubt about the input could change these figures."
    if len(doubts) == 1:
        return f"One doubt about the input could change these figures. {doubts[0]}"
    return f"{len(doubts)} doubts about the input could change these figures. They head the list under Findings."


def banners(
    note: str | None, doubted: bool, scenario: ScenarioData | None, findings: Sequence[FindingData] = ()
) -> Iterator[Block]:
    if doubted:
        yield Paragraph(provisional(findings), "alert", "Provisional.")
    if scenario:
        changes = scenario["changes"]
        said = " ".join(changes[:6]) + (
            f" And {len(changes) - 6} more, listed under the record of the run." if changes[6:] else ""
        )
        name = "" if scenario["name"] == "What-if" else f": {scenario['name'].rstrip('.')}"
        yield Paragraph(f"These are not the actual results. What was changed: {said}", "alert", f"Scenario{name}.")
    if note:
        yield Paragraph(note, "banner", "Note.")


def _with_midpoints(results: Results) -> list[AuctionData]:
    return [auction for auction in results["auctions"] if auction["midpoint"] is not None]


def _chart_on_page_one(results: Results) -> bool:
    has_alert = results["scenario"] or results["event"]["provisional"]
    return max(len(results["buckets"]), len(results["auctions"])) <= _ROOM_FOR_CHART and not has_alert


def _price_chart(results: Results) -> Iterator[Block]:
    if len(auctions := _with_midpoints(results)) > 1:
        yield Figure("Each auction's midpoint, and where its second stage took the price.", charts.prices(auctions))


def page_one(results: Results) -> Iterator[Block]:
    event = results["event"]
    yield from banners(event["note"], event["provisional"], results["scenario"], results["findings"])
    yield Paragraph(f"{event['stage']}.", label="Stage.")
    if 0 < len(auctions := _with_midpoints(results)) <= 4:
        yield Tiles([_tile(auction, event["currency"]) for auction in auctions])
    if lines := results["analysis"]["headlines"]:
        yield Bullets(lines)
    yield from _prices(results)
    if _chart_on_page_one(results):
        yield from _price_chart(results)
    if warnings := sum(finding["level"] == "warning" for finding in results["findings"]):
        subject = "One warning is" if warnings == 1 else f"{warnings} warnings are"
        yield Paragraph(f"{subject} listed under Findings.", "small")


def _tile(auction: AuctionData, currency: str) -> tuple[str, str, str]:
    name, final = text.clipped(auction["id"], 30), auction["final_price"]
    if final is None or auction["payout_per_10m"] is None:
        return f"{name}: midpoint", auction["midpoint"] or text.NOTHING, "No final price yet"
    return f"{name}: final price", final, f"10m receives {text.cash(currency, auction['payout_per_10m'])}"


def _prices(results: Results) -> Iterator[Block]:
    currency, by_id = results["event"]["currency"], {auction["id"]: auction for auction in results["auctions"]}
    priced = [columns.number("Settlement price"), columns.number(f"10m receives ({currency})")]
    note = ""
    if any(b["settlement_price"] for b in results["buckets"]) or any(a["settlement_price"] for a in by_id.values()):
        note = "Prices are percent of par. What 10 million of protection receives is before the accrued coupon."

    def outcome(bucket: BucketData) -> str:
        if bucket["auction"] not in (None, bucket["id"]):
            return f"Shares {bucket['auction']}"
        if bucket["auction"] and (status := by_id[bucket["id"]]["status"]) in ("failed", "cancelled"):
            return f"Auction {status}"
        return text.DECISIONS[bucket["decision"]]

    if results["buckets"]:
        rows = [
            (b["id"], text.maturities(b), outcome(b), b["settlement_price"], b["payout_per_10m"])
            if b
            else ("No bucket", text.maturities(span), text.DECISIONS["no-bucket"], None, None)
            for b, span in text.with_gaps(results)
        ]
        yield table(
            "The buckets",
            [columns.label("Bucket"), columns.label("Trade maturities"), columns.label("Decision"), *priced],
            rows,
            note,
        )
    elif by_id:
        heads = [
            columns.text("Auction"),
            columns.label("Status"),
            columns.number("Midpoint"),
            columns.number(f"Open interest ({currency})"),
            columns.label("To"),
            *priced,
        ]
        yield table(
            "The auctions",
            heads,
            [
                (
                    a["id"],
                    text.STATUSES[a["status"]],
                    a["midpoint"],
                    a["open_interest"],
                    a["direction"],
                    a["settlement_price"],
                    a["payout_per_10m"],
                )
                for a in by_id.values()
            ],
            note,
        )


def why_prices_differ(results: Results) -> Iterator[Block]:
    gaps, observed = results["analysis"]["gaps"], results["analysis"]["observations"]
    chart = [] if _chart_on_page_one(results) else list(_price_chart(results))
    if not (gaps or observed or chart):
        return
    yield Heading("Why the prices differ" if gaps else "What stands out")
    yield from chart
    if gaps:
        yield table(
            "Each gap between final prices, and the stage at which it arose (points of par)",
            [
                columns.text("Higher"),
                columns.text("Lower"),
                columns.number("Gap"),
                columns.number("In the midpoints"),
                columns.number("In the second stage"),
            ],
            [(g["higher"], g["lower"], g["gap"], g["in_midpoints"], g["in_second_stage"]) for g in gaps],
            "The two parts add up to the gap. A negative part worked against it.",
        )
    if observed:
        yield Paragraph(
            "These facts come from the submissions and the Final List alone. They say nothing of any dealer's motives."
        )
        yield Bullets([observation["message"] for observation in observed])
