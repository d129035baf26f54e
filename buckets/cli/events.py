"""init and import."""

from pathlib import Path

import click

from buckets.cli import options, terminal
from buckets.domain.findings import refusal
from buckets.inputs.examples import EXAMPLES, example_files


@click.command(short_help="Start an event folder or workbook, or copy an example.")
@click.argument("target", metavar="DIR", type=options.PATH)
@click.option("--example", type=click.Choice(list(EXAMPLES)), help="Copy this bundled event instead.")
def init(target: Path, example: str | None) -> None:
    """Write a commented event folder to fill in; or one workbook, if the name ends in .xlsx. Nothing is overwritten.

    \b
    Examples:
      cea-buckets init acme
      cea-buckets init acme.xlsx
      cea-buckets init practice --example invented
    """
    from buckets.inputs.config.template import as_workbook, blank_event
    from buckets.store.event_folder import add_files

    files = {name: path.read_bytes() for name, path in example_files(example).items()} if example else blank_event()
    if target.suffix.lower() == ".xlsx":
        add_files(target.parent, {target.name: as_workbook(files, blank=not example)})
    else:
        if target.is_dir() and (
            own := [p.name for p in target.glob("*.xlsx") if f"{p.stem}.csv" in files or p.stem == "event"]
        ):
            raise refusal(target / own[0], "this folder already holds part of an event", "Choose a new folder.")
        add_files(target, files)
    then = "Run it with" if example else "Fill in the settings, and the tables that you have so far. Then"
    terminal.say(f"Wrote {target}. {then}: cea-buckets run {target}")


@click.command("import", short_help="Turn creditfixings JSON or FpML into an event.")
@click.argument("kind", type=click.Choice(["creditfixings", "fpml"], case_sensitive=False))
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--out", type=options.PATH, metavar="DIR", required=True, help="The event folder; for fpml it may exist already."
)
@click.option(
    "--entity", metavar="NAME", help="fpml: the reference entity's name or id.  [default: the event's, or the only one]"
)
@click.option(
    "--clause",
    metavar="CLAUSE",
    help="fpml: the clause of confirmations that leave it to their matrix or master terms.",
)
@click.option(
    "--index-weight",
    "weights",
    type=(str, str),
    multiple=True,
    metavar="INDEX WEIGHT",
    help="fpml: the entity's weight in an index.",
)
def import_(
    kind: str,
    files: tuple[Path, ...],
    out: Path,
    entity: str | None,
    clause: str | None,
    weights: tuple[tuple[str, str], ...],
) -> None:
    """Import the administrators' results, or FpML confirmations and notices. No row of yours is overwritten.

    \b
    Examples:
      cea-buckets import creditfixings results.json --out replay
      cea-buckets import fpml confirms/*.xml --entity "Acme plc" --out acme
    """
    from buckets.inputs.config.template import blank_event
    from buckets.inputs.importers import creditfixings, fpml
    from buckets.store.event_folder import add_files

    if kind == "fpml":
        imported = fpml.import_fpml(files, out, entity, clause, dict(weights))
    elif entity or clause or weights:
        raise click.UsageError("--entity, --clause and --index-weight are for fpml only")
    else:
        imported = creditfixings.import_results(files)
    add_files(out, imported.files, replaceable=blank_event())
    for remark in imported.remarks:
        click.echo(remark, err=True)
    terminal.say(f"Imported {imported.summary} into {out}. Next: cea-buckets check {out}")
