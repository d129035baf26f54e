"""explain, report and verify: the commands that read a run folder."""

from pathlib import Path
from typing import cast

import click

from buckets.cli import options, terminal
from buckets.cli.progress import progress
from buckets.domain.findings import InputError
from buckets.domain.words import count
from buckets.results.schema.run import ManifestData


@click.command(short_help="Say why a trade, bucket or auction came out as it did.")
@click.argument("folder", metavar="RUN", type=options.PATH)
@click.argument("name")
def explain(folder: Path, name: str) -> None:
    """Explain the trade, bucket, auction or party NAME in a run folder, with the source of each rule.

    \b
    Examples:
      cea-buckets explain runs/thomson senior-5y
      cea-buckets explain runs/invented T07
    """
    with progress("Reading the run"):
        from buckets.explain import explain
        from buckets.inputs.loading import load
        from buckets.results.calculation import Calculation
        from buckets.store.run_folder import RESULTS, open_run
        from buckets.store.verify import caveats, require_intact

        stored = open_run(folder)
        require_intact(stored, [*stored.manifest["inputs"], RESULTS])
        calculation = Calculation(load(*stored.inputs()))
        story, cautions = explain(calculation.state, name), list(caveats(stored, calculation, name))
    if cautions:
        terminal.say("\n".join(cautions) + "\n", bold=True)
    terminal.provisional(calculation.results["findings"])
    if scenario := calculation.results["scenario"]:
        terminal.say(f"Scenario, not the actual results: {' '.join(scenario['changes'])}\n", bold=True)
    if note := calculation.results["event"]["note"]:
        terminal.say(f"Note: {note}\n")
    terminal.say(story)


@click.command(short_help="Render a run folder's reports again.")
@click.argument("folder", metavar="RUN", type=options.PATH)
@options.formats()
def report(folder: Path, formats: tuple[str, ...]) -> None:
    """Render the reports again from a run folder alone.

    \b
    Example:
      cea-buckets report runs/thomson --format xlsx
    """
    with progress("Rendering"):
        from buckets.store.run_folder import RESULTS, open_run
        from buckets.store.staging import publishing
        from buckets.store.verify import require_intact, without_font_findings
        from reports import renderer

        open_run(folder)  # before anything is made
        with publishing(folder, "run", amend=True) as stage:
            stored = open_run(folder)
            require_intact(stored, [RESULTS, *(f"{table}.csv" for table in stored.manifest["tables"])])
            files, remarks = renderer(*formats)(
                without_font_findings(stored.results), cast(ManifestData, stored.manifest), stored.rows
            )
            for name, content in files.items():
                stage.write(name, content)
    terminal.findings(remarks)
    terminal.written(folder, stage.files, stage.set_aside)


@click.command(short_help="Recompute a run and confirm every figure.")
@click.argument("folder", metavar="RUN", type=options.PATH)
def verify(folder: Path) -> None:
    """Recompute a run from its stored inputs. Exits 1, naming the figure, if anything was altered.

    \b
    Example:
      cea-buckets verify runs/thomson
    """
    with progress("Recomputing"):
        from buckets.inputs.loading import load
        from buckets.results.calculation import Calculation
        from buckets.store.run_folder import open_run
        from buckets.store.verify import altered_files, differing_results, differing_tables, restatement

        stored = open_run(folder)
        differences, corrected = list(altered_files(stored)), []
        try:
            calculation = Calculation(load(*stored.inputs()))
            if not differences:
                corrected = list(restatement(stored, calculation).lines())
            differences += differing_tables(stored, calculation.sheets)
            differences += differing_results(stored, calculation.results)
        except InputError as error:
            differences += [f"cannot be recomputed: {problem.place}: {problem.message}" for problem in error.problems]
    for difference in (*corrected, *dict.fromkeys(differences)) if differences else ():
        terminal.say(difference)
    if differences:
        click.echo(f"{folder} does not verify. It was made with version {stored.manifest.get('version')}.", err=True)
        raise SystemExit(1)
    terminal.say(
        f"Verified: all {count(len(stored.manifest['files']), 'file')} are as written, and every figure recomputes."
    )
