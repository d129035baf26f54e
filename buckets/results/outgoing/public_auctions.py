"""What is public of an auction after each stage (Auction Settlement Terms 8 and 14)."""

from buckets.results.schema.analysis import GapData
from buckets.results.schema.auctions import AuctionData
from buckets.results.schema.public import PublicAuction, PublicGap, PublicSubmissions
from buckets.results.schema.run import Results


def bidding_is_open(results: Results) -> bool:
    """One auction's submissions would guide the limit orders in another."""
    return any(auction["status"] == "awaiting-limit-orders" for auction in results["auctions"])


def public_auction(results: Results, auction: AuctionData) -> PublicAuction:
    is_over = auction["status"] == "final" and not bidding_is_open(results)
    return {
        "id": auction["id"],
        "status": auction["status"],
        "deliverables": [o["id"] for o in results["obligations"] if auction["id"] in o["deliverable_in"]],
        "terms": auction["terms"],
        "midpoint": auction["midpoint"],
        "open_interest": auction["open_interest"],
        "direction": auction["direction"],
        "adjustments": [
            {"dealer": a["dealer"], "quote": a["quote"], "amount": a["amount"], "payment_date": a["payment_date"]}
            for a in auction["adjustments"]
        ],
        "final_price": auction["final_price"],
        "settlement_price": auction["settlement_price"],
        "payout_per_10m": auction["payout_per_10m"],
        "submissions": _submissions(auction) if is_over else None,
    }


def _submissions(auction: AuctionData) -> PublicSubmissions:
    """Requests are as the auction took them, one to a dealer: its separate rows would show its customers'."""
    entered = auction["fills"]
    return {
        "initial_markets": [
            {"dealer": m["dealer"], "bid": m["bid"], "offer": m["offer"]} for m in auction["initial_markets"]
        ],
        "requests": [
            {"dealer": each["dealer"], "side": each["side"], "size": each["size"]}
            for each in entered
            if each["source"] == "settlement-request" and each["size"] != "0"
        ],
        "limit_orders": [
            {"dealer": each["dealer"], "side": each["side"], "price": each["submitted_price"], "size": each["size"]}
            for each in entered
            if each["source"] == "limit-order"
        ],
    }


def public_gap(gap: GapData) -> PublicGap:
    return {
        "higher": gap["higher"],
        "lower": gap["lower"],
        "gap": gap["gap"],
        "in_midpoints": gap["in_midpoints"],
        "in_second_stage": gap["in_second_stage"],
    }
