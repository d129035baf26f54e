"""Reads CDS confirmations and credit event notices out of FpML."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from buckets.domain.findings import InputError, refusal
from buckets.domain.words import quoted
from buckets.inputs import limits
from buckets.inputs.source import read_bytes
from buckets.inputs.values import vocabulary
from buckets.inputs.values.dates import one_date
from buckets.inputs.values.numbers import one_number
from buckets.inputs.values.vocabulary import BadValue

_EVENTS = {
    "restructuring": "restructuring",
    "bankruptcy": "bankruptcy",
    "failureToPay": "failure-to-pay",
    "repudiationMoratorium": "repudiation-moratorium",
    "obligationAcceleration": "obligation-acceleration",
    "obligationDefault": "obligation-default",
    "governmentalIntervention": "governmental-intervention",
}


@dataclass(frozen=True)
class Confirmation:
    ids: tuple[str, ...]  # each party has its own
    entity: tuple[str, ...]  # its name, then its ids; empty for an index
    index: str | None
    excluded: tuple[str, ...]
    buyer: str
    seller: str
    notional: Decimal
    currency: str
    maturity: date
    seniority: str | None
    clause: str | None
    coupon_bp: Decimal | None
    terms: str | None  # the matrix term or master confirmation that fills its gaps
    off_cycle: bool  # its coupons do not fall on the quarterly 20ths


@dataclass(frozen=True)
class CreditEventNotice:
    trades: tuple[tuple[str, ...], ...]
    entity: tuple[str, ...]
    sender: tuple[str, ...]
    dated: date
    credit_event: str
    happened: date | None
    amount: Decimal | None
    currency: str | None


class Unusable(Exception):
    """Why a document is skipped."""


Document = Confirmation | CreditEventNotice | Unusable


def parse(path: Path) -> Element:
    """Without namespaces, which differ between FpML's versions and views."""
    depth = 0
    root: Element | None = None
    try:
        for event, element in iterparse(
            io.BytesIO(read_bytes(path, limits.IMPORT_BYTES)), ("start", "end"), forbid_dtd=True
        ):
            depth += 1 if event == "start" else -1
            element.tag = element.tag.rpartition("}")[2]
            root = element
            if depth > limits.NESTING:
                raise refusal(path, f"it is nested over the limit of {limits.NESTING} levels", "Check that it is FpML.")
    except DefusedXmlException:
        raise refusal(
            path, "it declares a DTD or XML entities, which FpML does not use", "Export it again without them."
        ) from None
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise refusal(path, f"this is not well-formed XML ({error})", "Export it again, or leave it out.") from None
    assert root is not None
    return root


def _texts(element: Element, *paths: str) -> tuple[str, ...]:
    return tuple(
        text for path in paths for found in element.iterfind(path) if (text := vocabulary.tidy(found.text or ""))
    )


def _optional(element: Element, *paths: str) -> str | None:
    return next(iter(_texts(element, *paths)), None)


def _required(element: Element, what: str, *paths: str) -> str:
    if (text := _optional(element, *paths)) is None:
        raise Unusable(f"it gives no {what}")
    return text


def _day(text: str) -> date:
    return one_date(text[:10])  # an XML date may carry a time zone


def _amount(text: str) -> Decimal:
    return one_number(text, "amount")


def _party(element: Element, parties: Mapping[str, tuple[str, ...]], path: str) -> tuple[str, ...]:
    reference = element.find(path)
    if reference is None or not (names := parties.get(reference.get("href", ""))):
        raise Unusable(f"its {path.rpartition('/')[2]} names no party")
    return names


def documents(root: Element) -> Iterator[tuple[str, Document]]:
    """Each trade and notice, with a label for messages."""
    try:
        parties = {party.get("id", ""): _texts(party, "partyName", "partyId") for party in root.iter("party")}
    except BadValue as bad:
        yield "the file", Unusable(f"a party's name {bad.fault}")
        return
    # A confirmation's protection terms have a creditEventNotice too, but with no date.
    notices = [
        element for element in root.iter("creditEventNotice") if element.find("creditEventNoticeDate") is not None
    ]
    for element in (*root.iter("trade"), *notices):
        label = (
            f"{'trade' if element.tag == 'trade' else 'notice for'} "
            f"{quoted((element.findtext('.//tradeId') or '').strip())}"
        )
        try:
            yield label, (_confirmation if element.tag == "trade" else _notice)(element, parties)
        except Unusable as reason:
            yield label, reason
        except BadValue as bad:
            yield label, Unusable(f"one of its values {bad.fault}")


def _confirmation(trade: Element, parties: Mapping[str, tuple[str, ...]]) -> Confirmation:
    if (swap := trade.find("creditDefaultSwap")) is None:
        raise Unusable("it is not a credit default swap")
    for path, kind in (
        (".//tranche", "an index tranche"),
        (".//basketReferenceInformation", "a basket"),
        ("protectionTerms/calculationAmount/step", "amortising"),
    ):
        if swap.find(path) is not None:
            raise Unusable(f"it is {kind}, which does not settle as notional times weight")
    index, ends = "generalTerms/indexReferenceInformation", "generalTerms/scheduledTerminationDate"
    entity = "generalTerms/referenceInformation/referenceEntity"
    rate = _optional(swap, "feeLeg/periodicPayment/fixedAmountCalculation/fixedRate")
    seniority = _optional(swap, "generalTerms/referenceInformation/referenceObligation/*/seniority")
    terms = _optional(
        trade, "documentation/contractualMatrix/matrixTerm", "documentation/masterConfirmation/masterConfirmationType"
    )
    return Confirmation(
        ids=_texts(trade, "tradeHeader//tradeId") or (_required(trade, "trade id"),),
        entity=_texts(swap, f"{entity}/entityName", f"{entity}/entityId"),
        index=_optional(swap, f"{index}/indexName", f"{index}/indexId"),
        excluded=_texts(swap, f"{index}/excludedReferenceEntity/*"),
        buyer=_party(swap, parties, "generalTerms/buyerPartyReference")[0],
        seller=_party(swap, parties, "generalTerms/sellerPartyReference")[0],
        notional=_amount(_required(swap, "notional", "protectionTerms/calculationAmount/amount")),
        currency=vocabulary.currency(_required(swap, "currency", "protectionTerms/calculationAmount/currency")),
        maturity=_day(_required(swap, "scheduled termination date", f"{ends}//unadjustedDate")),
        seniority=vocabulary.seniority(seniority)
        if seniority
        else "subordinated"
        if "Subordinated" in (terms or "")
        else None,
        clause=_clause(swap, terms),
        coupon_bp=one_number(rate, "weight") * 10_000 if rate else None,
        terms=terms,
        off_cycle=_optional(swap, "feeLeg/periodicPayment/rollConvention") not in (None, "20"),
    )


def _clause(swap: Element, terms: str | None) -> str | None:
    """None when the confirmation leaves it to its matrix term or master confirmation."""
    events = "protectionTerms/creditEvents"
    if _optional(swap, f"{events}/restructuring/applicable") in ("false", "0"):
        return "XR"
    if kind := _optional(swap, f"{events}/restructuring/restructuringType"):
        return vocabulary.clause(kind)
    long_form = terms is None and swap.find(f"{events}/bankruptcy") is not None
    return "XR" if long_form and swap.find(f"{events}/restructuring") is None else None


def _notice(notice: Element, parties: Mapping[str, tuple[str, ...]]) -> CreditEventNotice:
    trades = tuple(
        ids for reference in notice.iterfind("affectedTransactions/*") if (ids := _texts(reference, ".//tradeId"))
    )
    if not trades:
        raise Unusable("it names no trade")
    amount, happened = (
        _optional(notice, "restructuring/partialExerciseAmount/amount"),
        _optional(notice, "creditEventDate"),
    )
    return CreditEventNotice(
        trades=trades,
        entity=_texts(notice, "referenceEntity/entityName", "referenceEntity/entityId"),
        sender=_party(notice, parties, "notifyingPartyReference"),
        dated=_day(_required(notice, "date", "creditEventNoticeDate")),
        credit_event=next((ours for theirs, ours in _EVENTS.items() if notice.find(theirs) is not None), "other"),
        happened=_day(happened) if happened else None,
        amount=_amount(amount) if amount else None,
        currency=_optional(notice, "restructuring/partialExerciseAmount/currency"),
    )
