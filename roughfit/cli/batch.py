"""`roughfit batch`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import Output, say
from roughfit.cli.fit import Band, Fix, Model, with_options
from roughfit.cli.options.measurements import with_delta_l


def batch(
    source: Annotated[Path, typer.Argument(metavar="FOLDER|MANIFEST", help="A folder, or a CSV or Excel manifest.")],
    output: Output = Path("roughfit-lot"),
    pattern: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help='How the files are named, such as "{panel}_{layer}_{length}.s2p".'),
    ] = None,
    template: Annotated[
        Path | None, typer.Option(metavar="TOML", help="A coupon file with the section and settings of every coupon.")
    ] = None,
    limit: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help='Such as "df<=0.007" or "loss@16GHz<=1.2", in dB/in. Repeatable.'),
    ] = None,
    group_by: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Find outliers and corners within each value of a label.")
    ] = None,
    reports: Annotated[bool, typer.Option(help="Write each coupon's own report and tables.")] = True,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=1024, help="Processes. Default: all cores.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    model: Model = None,
    fix: Fix = None,
    band: Band = None,
) -> None:
    """Fit a whole lot of coupons, and report on the lot.

    A folder gives every coupon file in it, or with --pattern its Touchstone files. A manifest has the
    columns name, file and length, or one of coupon files; its other columns become labels. Run the
    same command again to resume: unchanged coupons are not redone.

    Exit status 1 means that a coupon failed, or did not pass a limit.

    \b
      roughfit batch lot12 --pattern "{panel}_{temperature}_{length}.s2p" --template layer3.toml
      roughfit batch manifest.xlsx --limit "df<=0.007" --group-by foil -o results
    """
    from roughfit.inputs.coupon.reader import Coupon
    from roughfit.reports.lot.files import lot_summary
    from roughfit.workflows.batch import run_batch

    # A limit written as 'fit' takes it is a Delta-L limit of each coupon.
    of_lot = [each for each in limit or () if {"<", ">"} & {*each}]

    def adjust(coupon: Coupon) -> Coupon:
        of_coupon = [each for each in limit or () if each not in of_lot]
        return with_delta_l(with_options(coupon, model, fix or [], band), None, of_coupon)

    adjust(Coupon("options"))  # A mistake in the options is refused once, not once a coupon.
    lot = run_batch(
        source,
        output,
        pattern=pattern,
        template=template,
        limits=of_lot,
        group_by=group_by or (),
        reports=reports,
        jobs=jobs,
        scheduler=scheduler,
        adjust=adjust,
        progress=_show_progress,
    )
    say(f"{lot_summary(lot)}\n\nWrote {output / 'report.html'}, and beside it lot.csv, lot.xlsx and lot.json")
    if not lot.is_clean:
        raise typer.Exit(1)


def _show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        typer.echo(f"\r[{'#' * (30 * done // total):30}] {done} of {total} coupons", err=True, nl=done == total)
    elif 10 * done // total > 10 * (done - 1) // total:
        say(f"{done} of {total} coupons", error=True)
