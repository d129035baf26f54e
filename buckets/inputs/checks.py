"""The checks between an event's files, which turn a draft into an event."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from buckets.committee.ladder import Ladder, build_ladder
from buckets.committee.timetable import build_timetable
from buckets.domain.event import Event, Submissions
from buckets.domain.findings import Place, Problem
from buckets.domain.settings import SENIORITIES, Settings
from buckets.domain.words import count, day
from buckets.inputs.alterations import alter_submissions, alter_trades
from buckets.inputs.auctions import Directory, Sifter, build_terms, own_terms
from buckets.inputs.config.event_file import read_settings
from buckets.inputs.config.keys import Keys
from buckets.inputs.config.scenario import Scenario
from buckets.inputs.log import Log
from buckets.inputs.parsing import ParsedFiles
from buckets.inputs.values.vocabulary import name_key

_BUCKETS_REST_ON = {"file", "obligations", "dates", "clause", "definitions", "credit_event", "auctions"}


def check_event(parsed: ParsedFiles, keys: Keys, scenarios: Sequence[Scenario], drop_invalid: bool, log: Log) -> Event:
    """Raises InputError with every problem, those already in the log included."""
    settings = read_settings(keys, Log() if "file" in log.unsound else log)
    if "file" in log.unsound:
        log.stop_if_bad()
    _require_contract(parsed, settings, keys, log)
    _check_notice_dates(parsed, settings, log)
    _check_computed_dates(settings, keys, log)
    contract = settings.contract
    seniorities = SENIORITIES if any(_subordinated(parsed, settings)) else SENIORITIES[:1]
    trusting = bool(log.unsound & _BUCKETS_REST_ON)
    ladder = None
    if contract.has_buckets and parsed.obligations and not trusting:
        ladder = build_ladder(contract, build_timetable(contract, settings.dates), parsed.obligations, seniorities)
    directory = Directory(_aliases(parsed, settings, ladder, keys, log), ladder, log, trusting)
    markets, requests, orders = (
        directory.grouped(parsed.markets),
        directory.grouped(parsed.requests),
        directory.grouped(parsed.orders),
    )
    bid_on = set(orders)
    book, altered = parsed.book, set[str]()
    for scenario in scenarios:
        altered |= alter_submissions(scenario, markets, requests, orders, directory, parsed.names, log)
        book = alter_trades(scenario, book, parsed.names, log)
    own = own_terms(settings, directory, keys, log)
    terms, submissions = {}, dict[str, Submissions]()
    for auction in dict.fromkeys((*markets, *requests, *orders)):
        given = {"bidding_closed": settings.bidding_closed, **settings.terms, **own.get(auction, {})}
        if built := build_terms(auction, given, keys, log):
            terms[auction] = built
            # Orders that a scenario dropped had been delivered: the auction is not waiting for them.
            closed = given["bidding_closed"] or (auction in bid_on and not orders[auction])
            submissions[auction] = Sifter(auction, built, log, drop_invalid).submissions(
                markets.get(auction, ()), requests.get(auction, ()), orders.get(auction, ()), closed, auction in altered
            )
    settings = _with_known_names(settings, directory, ladder, keys, log)
    log.stop_if_bad()
    known = {*submissions, *settings.committee.cancelled}
    return Event(
        settings,
        parsed.obligations,
        seniorities,
        book,
        ()
        if ladder
        else tuple(a for a in directory.aliases if a in known or a not in SENIORITIES or contract.has_buckets),
        directory.aliases,
        submissions,
        terms,
        tuple(dict.fromkeys((*parsed.findings, *log.findings))),
    )


def _require_contract(parsed: ParsedFiles, settings: Settings, keys: Keys, log: Log) -> None:
    contract = settings.contract
    if not contract.is_restructuring or not (parsed.obligations or parsed.book) or "credit_event" in log.unsound:
        return
    if not contract.clause and "clause" not in log.unsound:
        log.problem(keys.place("clause"), "clause is missing", 'Add it at the top: clause = "MM", "MR" or "CR".')
        log.unsound.add("clause")
    if not contract.event_date and (contract.has_buckets or not contract.definitions) and "dates" not in log.unsound:
        log.problem(keys.place("dates"), "dates.restructuring is missing", "Add it under [dates], as 2011-12-15.")
        log.unsound.add("dates")


def _check_computed_dates(settings: Settings, keys: Keys, log: Log) -> None:
    """A slip in either of these two would silently change every accrual."""
    timetable = build_timetable(settings.contract, settings.dates)
    if "dates" in log.unsound or not (auction := timetable.auction):
        return
    if timetable.request and timetable.request > auction:
        message = f"the request date is after the auction ({day(auction)})"
        log.problem(keys.place("dates", "request"), message, "Correct it, or give dates.auction.")
    if timetable.settlement and not 0 <= (timetable.settlement - auction).days <= 366:
        message = f"the settlement date is not in the year that follows the auction ({day(auction)})"
        log.problem(keys.place("dates", "settlement"), message, "Correct it, or give dates.auction.")


def _check_notice_dates(parsed: ParsedFiles, settings: Settings, log: Log) -> None:
    happened = settings.dates.restructuring
    if not (parsed.book and happened) or parsed.book.notices.empty or "dates" in log.unsound:
        return
    dated = parsed.book.notices["date"].to_numpy()
    rows = parsed.book.notices["row"].to_numpy()[(dated > 0) & (dated < happened.toordinal())].tolist()
    if rows:
        message = f"the notice is dated before the credit event of {day(happened)}"
        remedy = "Correct the date; check that day and month are the right way round."
        log.problems.append(
            Problem(Place(parsed.book.notices_file, rows[0]), message, remedy, len(rows) - 1, tuple(rows[1:9]))
        )


def _subordinated(parsed: ParsedFiles, settings: Settings) -> Iterator[bool]:
    """Subordinated buckets exist when the event mentions that seniority anywhere."""
    committee = settings.committee
    yield any(o.seniority == "subordinated" for o in parsed.obligations)
    yield parsed.book is not None and bool(np.any(parsed.book.column("subordinated")))
    names = {row.auction for rows in (parsed.markets, parsed.requests, parsed.orders) for row in rows}
    names |= {
        *committee.counts,
        *committee.votes,
        *committee.deemed_prices,
        *committee.cancelled,
        *settings.terms_by_auction,
    }
    yield any(name.startswith("subordinated") for name in names | {entry.auction for entry in settings.published})


def _aliases(parsed: ParsedFiles, settings: Settings, ladder: Ladder | None, keys: Keys, log: Log) -> Mapping[str, str]:
    if ladder:
        if settings.auctions:
            log.note(
                "auctions-unused",
                "The list of auctions is not used: the Final List decides them.",
                keys.place("auctions"),
            )
        return {bucket.id: name for name, group in ladder.groups.items() for bucket in group}
    named = settings.auctions
    if not settings.contract.has_buckets:
        named = named or SENIORITIES
    elif not named and parsed.markets:
        named = tuple({name_key(row.auction): row.auction for row in reversed(parsed.markets)}.values())[::-1]
        message = f"With no Final List, the event is taken to have the {count(len(named), 'auction')} named here."
        log.note("auctions-as-named", message, Place(parsed.markets[0].place.file))
    return {name: name for name in named}


def _with_known_names(
    settings: Settings, directory: Directory, ladder: Ladder | None, keys: Keys, log: Log
) -> Settings:
    committee = settings.committee
    for section in ("counts", "votes", "deemed_prices"):
        for name in getattr(committee, section):
            place = keys.place("committee", section, name)
            if ladder:
                directory.auction(name, place)
            else:
                log.warn(
                    "committee-unused",
                    f"committee.{section} is not used, as there are no buckets.",
                    keys.place("committee", section),
                )
    for name, group in ladder.groups.items() if ladder else ():
        if len({committee.votes[bucket.id].carried for bucket in group if bucket.id in committee.votes}) > 1:
            message = (
                f"{name} and {group[-1].id} have the same deliverables, so share one auction, but their votes differ"
            )
            log.problem(
                keys.place("committee", "votes", group[-1].id), message, "Check the Final List, or keep one vote."
            )
    cancelled = {
        auction: when
        for name, when in committee.cancelled.items()
        if (auction := directory.auction(name, keys.place("committee", "cancelled", name)))
    }
    settings = replace(settings, committee=replace(committee, cancelled=cancelled))
    if not directory.aliases:
        return settings
    numbers = list(keys.values.get("published", {})) if "published" not in log.unsound else []
    published = (
        replace(entry, auction=directory.auction(entry.auction, keys.place("published", *numbers[n : n + 1])) or "")
        for n, entry in enumerate(settings.published)
    )
    return replace(settings, published=tuple(published))
