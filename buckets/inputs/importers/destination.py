"""The event that is imported into: what it holds already, and the files that bring it up to date."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from buckets.domain.book import PARTY_NAMES, WHOLE, Book
from buckets.domain.currencies import in_units
from buckets.domain.settings import Settings
from buckets.domain.words import cash, count, day, listed, plain, quoted
from buckets.inputs import limits
from buckets.inputs.config.event_file import read_settings
from buckets.inputs.config.template import blank_event
from buckets.inputs.importers import Imported
from buckets.inputs.importers.merging import Cells, EditedFile, difference
from buckets.inputs.importers.record import KINDS, GivenFile, WrittenRows, read_record, record_file
from buckets.inputs.importers.remarks import Origin, Remark, Remarks
from buckets.inputs.log import Log
from buckets.inputs.parsing import parse_files
from buckets.inputs.source import open_source, read_bytes
from buckets.inputs.tables.imported import DOUBT_HEADINGS, IMPORTED
from buckets.inputs.values.vocabulary import name_key

NOTIONAL = "notional (units)"
_HEADINGS = {
    "trades": (
        *("trade_id", "buyer", "seller", NOTIONAL, "maturity"),
        *("seniority", "clause", "currency", "coupon_bp", "weight"),
    ),
    "notices": ("trade_id", "party", "type", "date", "amount"),
    "doubts": DOUBT_HEADINGS,
}


class BookedTrade(NamedTuple):
    trade_id: str
    buyer: str
    seller: str
    notional: Decimal
    currency: str
    maturity: date


def cells(values: Mapping[str, object]) -> dict[str, str]:
    texts = {name: plain(v) if isinstance(v, Decimal) else str(v) for name, v in values.items() if v is not None}
    return {name: text for name, text in texts.items() if text}


class Destination:
    def __init__(self, out: Path, kind: str) -> None:
        self.out, self.kind, self.record = out, kind, read_record(out, kind)
        self.settings: Settings | None = None  # None also for an untouched template
        self.others: dict[str, BookedTrade] = {}  # the trades that this importer did not write, by any id
        self.files: dict[str, bytes] = {}
        self._replaces: dict[str, bytes] = {}
        self._notices: set[tuple[str, ...]] = set()
        self._parts: Mapping[str, str] = {}
        self._spell: Callable[[str], str] = str
        self._changes: Counter[str] = Counter()
        self.record.written = {table: own for table, own in self.record.written.items() if (out / own.file).exists()}
        self.written_ids = {row["trade_id"] for row in self._before("trades")}
        if any(out.glob("[Ee]vent.*")):
            self._open()

    def _open(self) -> None:
        source, log = open_source(self.out.resolve()), Log()
        parsed = parse_files(source, {}, log)
        settings = read_settings(parsed.keys, log)
        log.stop_if_bad()
        self._parts, self._spell = source.parts, parsed.names
        if source.files.get("event.toml") != blank_event()["event.toml"]:
            self.settings = settings
        if parsed.book:
            self._note_book(parsed.book)

    def _note_book(self, book: Book) -> None:
        names = ("trade_id", "buyer", "seller", "face", "currency", "maturity")
        trades = [
            BookedTrade(trade_id, buyer, seller, in_units(face, currency), currency, date.fromordinal(maturity))
            for trade_id, buyer, seller, face, currency, maturity in zip(
                *(book.trades[name].tolist() for name in names), strict=True
            )
        ]
        self.others = {trade.trade_id: trade for trade in trades if trade.trade_id not in self.written_ids}
        for kind in set(KINDS) - {self.kind}:
            other_ids = read_record(self.out, kind).other_ids.items()
            self.others = {other: self.others[own] for other, own in other_ids if own in self.others} | self.others
        columns = (book.notices[name].tolist() for name in ("trade", "party", "movement", "date", "amount"))
        for trade, party, movement, dated, amount in zip(*columns, strict=True):
            kind, own = "movement" if movement else "credit-event", trades[trade]
            size = "" if amount == WHOLE else plain(in_units(amount, own.currency))
            self._notices.add((own.trade_id, PARTY_NAMES[party], kind, str(date.fromordinal(dated)), size))

    def booked(self, ids: Iterable[str]) -> BookedTrade | None:
        return next((self.others[own] for own in ids if own in self.others), None)

    def is_party(self, names: Iterable[str], party: str) -> bool:
        return name_key(self._spell(party)) in {name_key(self._spell(name)) for name in names}

    def beside_own_row(self, booked: BookedTrade, given: BookedTrade) -> Remark:
        """On a trade that the event has from elsewhere. One that has ended has a notional of zero."""
        if (
            (given.notional, given.currency, given.maturity) == (booked.notional, booked.currency, booked.maturity)
            and self.is_party([given.buyer], booked.buyer)
            and self.is_party([given.seller], booked.seller)
        ):
            return Remark("the event has that trade already")
        stands = (
            f"is {cash(given.currency, given.notional)} to {day(given.maturity)}, bought by {given.buyer} from "
            f"{given.seller}"
        )
        why = (
            f"it {stands if given.notional else 'has ended'}, but the event's row for {quoted(booked.trade_id)} "
            "differs, and is not this import's to change"
        )
        return Remark(why, "Edit that row, if it is wrong.", "differs-from-own-row")

    def _before(self, table: str) -> Sequence[Cells]:
        return self.record.written[table].rows if table in self.record.written else ()

    def _content(self, name: str) -> bytes | None:
        if not (self.out / name).is_file():
            return None
        self._replaces[name] = read_bytes(self.out / name, limits.TABLE_BYTES)
        return self._replaces[name]

    def put(self, name: str, content: bytes) -> None:
        """A file that is the import's alone."""
        if self._content(name) != content:
            self.files[name] = content

    def _open_table(self, table: str) -> EditedFile:
        """The file written last time; or the usual one, if the event has no such table; or one beside the analyst's."""
        usual = f"{table}.csv"
        if table in self.record.written:
            name = self.record.written[table].file
        elif table == "doubts":
            name = IMPORTED["import_doubts"]
        elif self._is_free(table):
            self._content(usual)
            return EditedFile(usual, None, _HEADINGS[table])
        else:
            name = f"{table}/{self.kind}.csv"
        return EditedFile(name, self._content(name), _HEADINGS[table])

    def _is_free(self, table: str) -> bool:
        usual = f"{table}.csv"
        in_workbook = not self._parts.get("event", ".toml").lower().endswith(".toml")
        if in_workbook or (self.out / table).exists() or self._parts.get(table, usual) != usual:
            return False
        headings_alone = len((self._content(usual) or b"").strip().splitlines()) <= 1
        return headings_alone and not (self.settings and self.settings.reading.columns.get(table))

    def _close_table(self, table: str, file: EditedFile, rows: Sequence[Cells]) -> None:
        if file.changes:
            self.files[file.file] = file.content()
        if file.changes or table in self.record.written:
            self.record.written[table] = WrittenRows(file=file.file, rows=[dict(row) for row in rows])
        if table != "doubts":
            self._changes += file.changes

    def _merge_trades(self, rows: Sequence[Cells], clashes: Remarks) -> None:
        """No row is ever removed, as a notice may name it."""
        before = {row["trade_id"]: row for row in self._before("trades")}
        now = {trade_id: {**row, "status": "cancelled"} for trade_id, row in before.items()}
        now |= {row["trade_id"]: dict(row) for row in rows}
        if now == before:
            return
        file = self._open_table("trades")
        for trade_id, row in now.items():
            if trade_id not in before:
                file.add(row)
            elif row != before[trade_id]:
                for clash in file.update(before[trade_id], row):
                    remark = Remark(clash, "Put in the row what is right.", "edited-since-import")
                    clashes.check(Origin(file.file, f"trade {quoted(trade_id)}"), remark)
        self._close_table("trades", file, list(now.values()))

    def _merge_notices(self, rows: Sequence[Cells], clashes: Remarks) -> None:
        gone, new = difference(self._before("notices"), rows)
        if not (gone or new):
            return
        file, senders = self._open_table("notices"), {notice[:2] for notice in self._notices}
        for row in gone:
            if file.remove(row):
                self._notices.discard(_notice_key(row))
            elif (row["trade_id"], row["party"]) in senders:
                why = f"the {row['party']}'s notice of {row['date']} no longer stands, but no row is as it was imported"
                remark = Remark(why, "Delete its row, if it is still there.", "edited-since-import")
                clashes.check(Origin(file.file, f"trade {quoted(row['trade_id'])}"), remark)
        for row in new:
            if _notice_key(row) not in self._notices:
                file.add(row)
        self._close_table("notices", file, rows)

    def _merge_doubts(self, rows: Sequence[Cells], clashes: Remarks) -> None:
        """A clash is seen only once, so it is not recorded, and stays until the analyst deletes it."""
        gone, new = difference(self._before("doubts"), rows)
        if not (gone or new or clashes.doubts()):
            return
        file = self._open_table("doubts")
        for row in gone:
            file.remove(row)
        for row in (*new, *clashes.doubts()):
            file.add(row)
        self._close_table("doubts", file, rows)

    def merge(
        self, entity: str, trades: Sequence[Cells], notices: Sequence[Cells], remarks: Remarks, given: list[GivenFile]
    ) -> Imported:
        clashes, again = Remarks(), bool(self.record.written)
        self._merge_trades(trades, clashes)
        self._merge_notices(notices, clashes)
        self._merge_doubts(remarks.doubts(), clashes)
        fresh = {file.kept_as: file.content for file in given if not (self.out / file.kept_as).exists()}
        self.put(record_file(self.kind), f"{self.record.model_dump_json(indent=1)}\n".encode())
        live = sum(not row.get("status") for row in trades)
        summary = f"{count(live, 'trade')} and {count(len(notices), 'notice')} on {entity}"
        if again:
            done = [f"{count(number, 'row')} {verb}" for verb, number in self._changes.items()]
            summary += f" in all ({listed(done) if done else 'no row changed'})"
        lines = [*remarks.lines({file.name for file in given if file.is_new}), *clashes.lines(self._replaces)]
        return Imported(fresh | self.files, summary, lines, self._replaces)


def _notice_key(row: Cells) -> tuple[str, ...]:
    return tuple(row.get(heading, "") for heading in _HEADINGS["notices"])
