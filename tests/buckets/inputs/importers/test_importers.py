"""The importers, on small invented documents."""

import json

import pytest

import buckets
from tests.events import SETTINGS, cli, rows, write


def results(tier, quotes, final):
    return {
        "auction": {"CCY": "Eur", "auctionDate": "2012-02-02T00:00:00.000Z", "shortName": "Test plc ", "tier": tier},
        "insideMarketDeals": [
            {"firstDealer": f"Dealer {n}", "bid": str(b), "offer": str(b + 2)} for n, b in enumerate(quotes)
        ],
        "bidSettlements": [{"dealer": "dealer  1 ", "size": "0.0"}],
        "offerSettlements": [{"dealer": "Dealer 0", "size": "4.5"}],
        "bids": [
            {"dealer": "Dealer 1", "derived": True, "direction": "Bid", "offer": "99", "size": "2.0"},
            {"dealer": "Dealer 1", "derived": False, "direction": "Bid", "offer": final, "size": "10.0"},
        ],
        "adjustmentAmounts": [],
        "stateParams": {
            "Final Price": final,
            "Initial Market Midpoint": str(quotes[0] + 1),
            "Net Open Interest": "EUR 4.5 million to sell",
        },
    }


def test_creditfixings_replays_to_its_published_figures(tmp_path):
    details = {"2": results("Bucket 2", [50, 50], "45.5"), "1": results("Bucket 1", [70, 70], "68.0")}
    write(tmp_path, {"a.json": json.dumps({"auctionDetailsMap": details}).encode()})
    assert cli("import", "creditfixings", tmp_path / "a.json", "--out", tmp_path / "event").exit_code == 0
    run = buckets.run(tmp_path / "event")
    assert rows(run.auctions, "id", "final_price") == [("Bucket 1", 68), ("Bucket 2", 45.5)]
    assert [check["agrees"] for check in run.results["reconciliation"]] == [True] * 8
    assert run.results["analysis"]["gaps"][0]["in_midpoints"] == "20"
    assert "quotation_amount = 2000000  # inferred" in (tmp_path / "event/event.toml").read_text()
    assert cli("import", "creditfixings", tmp_path / "a.json", "--out", tmp_path / "event").exit_code == 2


def test_creditfixings_without_a_currency_or_tier(tmp_path):
    bare = results(None, [70, 70], "68.0")
    bare["auction"] |= {"CCY": None, "dcRegion": "Americas"}
    del bare["stateParams"]["Net Open Interest"]
    write(tmp_path, {"a.json": json.dumps({"auctionDetailsMap": {"1": bare}}).encode()})
    cli("import", "creditfixings", tmp_path / "a.json", "--out", tmp_path / "event")
    run = buckets.run(tmp_path / "event")
    event = run.results["event"]
    assert (event["currency"], "currency" in event["inferred"]) == ("USD", True)
    assert rows(run.auctions, "id", "final_price") == [("senior", 68)]


PARTIES = '<party id="a"><partyName>=Fund</partyName></party><party id="b"><partyId>Bank</partyId></party>'


def confirmation(trade_id, entity="Test plc", clause="<restructuringType>ModModR</restructuringType>", subject=None):
    subject = (
        subject
        or f"""<referenceInformation><referenceEntity><entityName>{entity}</entityName>
      </referenceEntity></referenceInformation>"""
    )
    return f"""<trade><tradeHeader><partyTradeIdentifier><tradeId>{trade_id}</tradeId></partyTradeIdentifier>
      <partyTradeIdentifier><tradeId>their-{trade_id}</tradeId></partyTradeIdentifier></tradeHeader>
      <creditDefaultSwap><generalTerms><scheduledTerminationDate><unadjustedDate>2014-06-20Z</unadjustedDate></scheduledTerminationDate>
      <buyerPartyReference href="a"/><sellerPartyReference href="b"/>{subject}</generalTerms>
      <feeLeg><periodicPayment><fixedAmountCalculation><fixedRate>0.0125</fixedRate></fixedAmountCalculation></periodicPayment></feeLeg>
      <protectionTerms><calculationAmount><currency>EUR</currency><amount>5000000.000</amount></calculationAmount>
      <creditEvents><restructuring>{clause}</restructuring><creditEventNotice/></creditEvents></protectionTerms></creditDefaultSwap></trade>"""


def notice(
    trade_id,
    event="<restructuring><partialExerciseAmount><amount>2000000</amount></partialExerciseAmount></restructuring>",
):
    return f"""<creditEventNotice><affectedTransactions>
      <tradeReference><tradeId>{trade_id}</tradeId></tradeReference></affectedTransactions>
      <referenceEntity><entityName>TEST PLC</entityName></referenceEntity>{event}<notifyingPartyReference href="b"/>
      <creditEventNoticeDate>2012-01-18</creditEventNoticeDate><creditEventDate>2011-12-15</creditEventDate></creditEventNotice>"""


def import_fpml(tmp_path, parts, *options):
    xml = f'<dataDocument xmlns="http://www.fpml.org/FpML-5/confirmation">{"".join(parts)}{PARTIES}</dataDocument>'
    return cli(
        "import", "fpml", write(tmp_path, {"a.xml": xml.encode()}) / "a.xml", "--out", tmp_path / "event", *options
    )


def test_fpml_trades_and_notices(tmp_path):
    index = "<indexReferenceInformation><indexName>{}</indexName></indexReferenceInformation>"
    parts = [
        notice("their-1"),
        notice("9"),
        confirmation(1),
        confirmation(1),
        confirmation(2, clause=""),
        confirmation(3, entity="Other plc"),
        confirmation(4, subject=index.format("Index 1")),
        confirmation(5, subject=index.format("Index 2")),
        confirmation(6, clause="<applicable>false</applicable>"),
    ]
    assert "several entities" in import_fpml(tmp_path, parts).stderr
    result = import_fpml(tmp_path, parts, "--entity", "test plc", "--index-weight", "Index 1", "0.8%")
    for said in (
        "it is on Other plc",
        "repeats a confirmation",
        'add --index-weight "Index 2"',
        'trade "9" is neither',
        "leaves its clause",
    ):
        assert said in result.stderr
    run = buckets.run(tmp_path / "event")
    assert rows(run.settlements, "trade_id", "buyer", "status", "triggered_by", "notional") == [
        ("1", "=Fund", "pending", "seller", 2_000_000),
        ("1", "=Fund", "untriggered", None, 3_000_000),
        ("2", "=Fund", "untriggered", None, 5_000_000),
        ("4", "=Fund", "untriggered", None, 40_000),
        ("6", "=Fund", "not-covered", None, 5_000_000),
    ]
    assert "a coupon of 125 bp" in run.explain("1")


def test_fpml_fills_an_event_but_never_overwrites_its_rows(tmp_path):
    cli("init", tmp_path / "event")
    write(tmp_path / "event", {"event.toml": SETTINGS.encode()})
    assert import_fpml(tmp_path, [confirmation(1)]).exit_code == 0
    assert "it is for bankruptcy" in import_fpml(tmp_path, [notice(1), notice(1, "<bankruptcy/>")]).stderr
    assert import_fpml(tmp_path, [confirmation(2)]).exit_code == 2
    assert rows(buckets.run(tmp_path / "event").settlements, "trade_id", "triggered_by") == [
        ("1", "seller"),
        ("1", None),
    ]
    assert (tmp_path / "event/event.toml").read_text() == SETTINGS


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("fpml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML entities"),
        ("fpml", "<a>" * 10_000, "nested over the limit"),
        ("fpml", "<a><b></a>", "not well-formed"),
        ("creditfixings", "<html>", "not JSON"),
        ("creditfixings", "[" * 100_000, "no creditfixings results"),
        ("creditfixings", '{"auctionDetailsMap": {"1": {}}}', "has no 'auction'"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files(kind, text, said, tmp_path):
    result = cli("import", kind, write(tmp_path, {"a": text.encode()}) / "a", "--out", tmp_path / "event")
    assert (result.exit_code, said in result.stderr, (tmp_path / "event").exists()) == (2, True, False)
