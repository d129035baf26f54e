"""FpML confirmations and notices into one entity's trades and notices, saying what was skipped and why."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, TypeVar

from buckets.domain.book import Book
from buckets.domain.findings import InputError, Place, Problem, refusal
from buckets.domain.settings import Settings
from buckets.domain.words import count, did_you_mean, listed, quoted
from buckets.inputs.config.event_file import read_settings
from buckets.inputs.config.template import blank_event
from buckets.inputs.importers import Imported, csv_bytes, toml
from buckets.inputs.importers.fpml.confirmations import (
    Confirmation,
    CreditEventNotice,
    Document,
    Unusable,
    documents,
    parse,
)
from buckets.inputs.log import Log
from buckets.inputs.parsing import parse_files
from buckets.inputs.source import open_source
from buckets.inputs.values import vocabulary
from buckets.inputs.values.numbers import one_number
from buckets.inputs.values.vocabulary import BadValue, name_key, squeeze

T = TypeVar("T")
_TRADES = [
    "trade_id",
    "buyer",
    "seller",
    "notional (units)",
    "maturity",
    "seniority",
    "clause",
    "currency",
    "coupon_bp",
    "weight",
]
_NOTICES = ["trade_id", "party", "type", "date", "amount"]


class _Known(NamedTuple):
    trade_id: str
    buyer: str
    seller: str
    currency: str


class _Remarks:
    """What was skipped, and what needs a look. Documents with the same remark are listed together."""

    def __init__(self) -> None:
        self._documents: dict[tuple[str, str], list[str]] = {}

    def add(self, verb: str, where: str, why: object) -> None:
        self._documents.setdefault((verb, str(why).rstrip(".")), []).append(where)

    def lines(self) -> list[str]:
        return [
            f"{verb} {'; '.join(own[:20])}{f' and {len(own) - 20:,} more' if own[20:] else ''}: {why}."
            for (verb, why), own in self._documents.items()
        ]


@dataclass
class _Import:
    entity: set[str]  # its names and ids, squeezed
    clause: str | None
    weights: Mapping[str, Decimal]
    remarks: _Remarks
    trades: dict[str, Confirmation] = field(default_factory=dict)
    known: dict[str, _Known] = field(default_factory=dict)  # by any of a trade's ids
    notices: dict[tuple[object, ...], CreditEventNotice] = field(default_factory=dict)

    def is_ours(self, names: Sequence[str]) -> bool:
        return any(squeeze(name) in self.entity for name in names)

    def add_trade(self, where: str, trade: Confirmation) -> None:
        if trade.index and self.is_ours(trade.excluded):
            raise Unusable(f"its index, {trade.index}, excludes the entity")
        if trade.index and squeeze(trade.index) not in self.weights:
            raise Unusable(
                f'FpML gives no weights; if the entity is in the index, add --index-weight "{trade.index}" WEIGHT'
            )
        if not trade.index and not self.is_ours(trade.entity):
            raise Unusable(f"it is on {trade.entity[0] if trade.entity else 'no named entity'}")
        if earlier := next((self.trades.get(self.known[i].trade_id) for i in trade.ids if i in self.known), None):
            if replace(earlier, ids=()) == replace(trade, ids=()):
                raise Unusable("it repeats a confirmation already imported")
            raise refusal(
                where, "another confirmation has the same id but other terms", "Give only the one that stands."
            )
        self.trades[trade.ids[0]] = trade
        self.known |= dict.fromkeys(trade.ids, _Known(trade.ids[0], trade.buyer, trade.seller, trade.currency))
        gaps = {
            f"leaves its clause to {trade.terms or 'other terms'}, so it takes the event's; check that, or "
            "give --clause": not (trade.clause or self.clause),
            "gives no seniority, so it is taken as senior": not trade.seniority,
            "gives no fixed rate, so it has no accrual until you fill in coupon_bp": trade.coupon_bp is None,
            "does not pay on the 20th, but its accrual will be worked out as if it did": trade.off_cycle,
        }
        for gap in (gap for gap, applies in gaps.items() if applies):
            self.remarks.add("Check", where, f"it {gap}")

    def add_notice(self, where: str, notice: CreditEventNotice, credit_event: str | None) -> None:
        if not self.is_ours(notice.entity):
            raise Unusable(f"it is on {notice.entity[0] if notice.entity else 'no named entity'}")
        if credit_event and notice.credit_event != credit_event:
            raise Unusable(f"it is for {notice.credit_event}, and the event is {credit_event}")
        if notice.amount and notice.trades[1:]:
            raise Unusable("it gives one partial amount for several trades; enter each by hand")
        for ids in notice.trades:
            try:
                row = self._notice_row(ids, notice)
                self.notices[row] = notice
            except Unusable as reason:
                self.remarks.add("Skipped", where, reason)

    def _notice_row(self, ids: Sequence[str], notice: CreditEventNotice) -> tuple[object, ...]:
        if not (trade := next((self.known[i] for i in ids if i in self.known), None)):
            raise Unusable(f"trade {quoted(ids[0])} is neither among the confirmations nor in the event")
        senders = set(map(name_key, notice.sender))
        if not (
            party := next((side for side in ("buyer", "seller") if name_key(getattr(trade, side)) in senders), None)
        ):
            raise Unusable(f"its sender, {notice.sender[0]}, is not a party to {trade.trade_id}")
        if notice.currency not in (None, trade.currency):
            raise Unusable(f"its amount is in {notice.currency}, and the trade in {trade.currency}")
        if (row := (trade.trade_id, party, "credit-event", notice.dated, notice.amount)) in self.notices:
            raise Unusable("it repeats a notice already imported; if it is a second one, enter it by hand")
        return row

    def trade_rows(self) -> Iterator[tuple[object, ...]]:
        for trade_id, t in self.trades.items():
            weight = self.weights[squeeze(t.index)] if t.index else None
            yield (
                trade_id,
                t.buyer,
                t.seller,
                t.notional,
                t.maturity,
                t.seniority,
                t.clause or self.clause,
                t.currency,
                t.coupon_bp,
                weight,
            )


def import_fpml(
    paths: Sequence[Path], out: Path, entity: str | None, clause: str | None, weights: Mapping[str, str]
) -> Imported:
    found, remarks = _read(paths)
    settings, book = _existing(out)
    usable = [document for _, document in found if not isinstance(document, Unusable)]
    name, keys = _entity(entity or (settings.entity if settings else None), [document.entity for document in usable])
    job = _Import(
        keys,
        _option("--clause", clause, vocabulary.clause) if clause else None,
        {
            squeeze(index): _option("--index-weight", text, lambda t: one_number(t, "weight"))
            for index, text in weights.items()
        },
        remarks,
    )
    if weights and not name:
        raise refusal(None, "The files name no reference entity", "Say whose weight it is with --entity.")
    if book:
        columns = zip(*(book.trades[column].tolist() for column in _Known._fields), strict=True)
        job.known = {row[0]: _Known(*row) for row in columns}
    for where, document in sorted(found, key=lambda item: isinstance(item[1], CreditEventNotice)):
        try:
            if isinstance(document, Unusable):
                raise document
            if isinstance(document, Confirmation):
                job.add_trade(where, document)
            else:
                job.add_notice(where, document, settings.contract.credit_event if settings else None)
        except Unusable as reason:
            remarks.add("Skipped", where, reason)
    if not (job.trades or job.notices):
        named = [document.entity[0] for document in usable if document.entity]
        others = "" if name in named else did_you_mean(name, named)
        message = "\n".join([*remarks.lines(), "Nothing in these files could be imported"])
        raise refusal(None, message, f"{others}Name the entity with --entity, and give each notice's confirmation too.")
    for table, theirs, ours in (
        ("trades", book and book.trades_file, job.trades),
        ("notices", book and book.notices_file, job.notices),
    ):
        if theirs and ours:
            raise refusal(
                out / theirs, f"the event already has {table}", "Import into a new folder, and copy the rows across."
            )
    files = {"trades.csv": csv_bytes(_TRADES, job.trade_rows())} if job.trades else {}
    files |= {"notices.csv": csv_bytes(_NOTICES, job.notices)} if job.notices else {}
    files |= {} if settings else {"event.toml": _settings(name, job).encode()}
    return Imported(
        files, f"{count(len(job.trades), 'trade')} and {count(len(job.notices), 'notice')} on {name}", remarks.lines()
    )


def _read(paths: Sequence[Path]) -> tuple[list[tuple[str, Document]], _Remarks]:
    log, found, remarks = Log(), list[tuple[str, Document]](), _Remarks()
    for path in (file for given in paths for file in (sorted(given.glob("*.xml")) if given.is_dir() else [given])):
        with log.reading("file"):
            own = [(f"{path.name}, {label}", document) for label, document in documents(parse(path))]
            found += own
            if not own:
                remarks.add("Skipped", path.name, "it holds no trade and no credit event notice")
    log.stop_if_bad()
    return found, remarks


def _option(name: str, text: str, read: Callable[[str], T]) -> T:
    try:
        return read(text)
    except BadValue as bad:
        raise InputError([Problem(Place(name), f"{quoted(text)} {bad.fault}", bad.remedy)]) from None


def _existing(out: Path) -> tuple[Settings | None, Book | None]:
    """The event already in the folder, unless that is only an untouched template."""
    if not any(out.glob("[Ee]vent.*")):
        return None, None
    source, log = open_source(out.resolve()), Log()
    parsed = parse_files(source, {}, log)
    settings = read_settings(parsed.keys, log)
    log.stop_if_bad()
    return None if source.files.get("event.toml") == blank_event()["event.toml"] else settings, parsed.book


def _entity(wanted: str | None, entities: Sequence[Sequence[str]]) -> tuple[str, set[str]]:
    names = {squeeze(own[0]): own[0] for own in entities if own}
    if wanted is None and len(names) > 1:
        found = f"The files name several entities ({listed(sorted(names.values())[:20])})"
        raise refusal(None, found, "Say which to import with --entity.")
    wanted = wanted or next(iter(names.values()), "")
    # Ids are not followed on to other names: they are sometimes reused.
    matching = [own for own in entities if squeeze(wanted) in map(squeeze, own)]
    return matching[0][0] if matching else wanted, {squeeze(wanted), *(squeeze(own[0]) for own in matching)}


def _settings(name: str, job: _Import) -> str:
    def agreed(key: str, found: Iterable[object], example: str) -> str:
        values = set(found) - {None}
        return (
            f"{key} = {toml(*values)}  # inferred from the FpML"
            if len(values) == 1
            else f"# {key} = {example}  # fill this in"
        )

    trades, notices = job.trades.values(), job.notices.values()
    kinds = {notice.credit_event for notice in notices} or {"restructuring"}
    lines = [
        "format = 1",
        f"entity = {toml(name)}",
        agreed("credit_event", kinds, '"restructuring"')
        if notices
        else 'credit_event = "restructuring"  # assumed: there was no notice',
        '# definitions = "2014"  # or "2009"; fill this in',
        agreed("clause", {trade.clause or job.clause for trade in trades} - {"XR"}, '"MM"'),
        agreed(
            "currency",
            {trade.currency for trade in trades} or {known.currency for known in job.known.values()},
            '"EUR"',
        ),
        "\n[dates]",
        agreed(
            "restructuring" if kinds == {"restructuring"} else "credit_event",
            {notice.happened for notice in notices},
            "2024-03-15",
        ),
        "# final_list = 2024-04-16",
    ]
    return "\n".join(lines) + "\n"
