"""`wsrp study report` and `wsrp study export`."""

import enum
import io
import sys
from pathlib import Path
from typing import Annotated

import typer

import wsrp
from wsrp.cli import console
from wsrp_study._database import opened

Measure = enum.StrEnum("Measure", ["satisfaction", "cost"])
Format = enum.StrEnum("Format", ["text", "csv", "markdown", "latex", "html", "json"])

EXTENSIONS = {".txt": "text", ".csv": "csv", ".md": "markdown", ".tex": "latex"}
EXTENSIONS |= {".html": "html", ".json": "json"}

StudyFile = Annotated[Path, typer.Argument(metavar="FILE", help="The study's database.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not the screen.")
]


def report(
    file: StudyFile,
    measure: Annotated[
        Measure, typer.Option("--measure", help="What Tables 4 and 5 and the tests compare.")
    ] = Measure.satisfaction,
    instance: Annotated[
        list[str] | None,
        typer.Option("--instance", metavar="PATTERN", help="Only these, as in 'c*'. Repeatable."),
    ] = None,
    format: Annotated[
        Format | None, typer.Option("--format", help="Default: by the extension of --output.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
    output: Output = None,
) -> None:
    """Print the paper's Tables 4, 5 and 6, with significance tests."""
    from wsrp_study._reporting import formats
    from wsrp_study._reporting.report import Report
    from wsrp_study._reporting.results import load_results

    if json and format not in (None, "json"):
        raise wsrp.InputError(f"--json cannot go with --format {format}. Leave one out.")
    _check_output(output, file)
    chosen = "json" if json else format or _format_of(output)
    with opened(file) as database:
        made = Report.of(load_results(database, instance or ()), measure.value)
        if chosen == "html":
            from wsrp_study._reporting.page import as_html

            _deliver(as_html(made, database), output)
        elif chosen == "text" and not output:
            formats.show(made, console())
        else:
            _deliver(formats.WRITERS[chosen](made), output)


def export(file: StudyFile, output: Output = None) -> None:
    """Print one CSV row for each run."""
    from wsrp_study._reporting.export import export_runs

    _check_output(output, file)
    with opened(file) as database:
        export_runs(database, text := io.StringIO())
    _deliver(text.getvalue(), output)


def _format_of(output: Path | None) -> str:
    if output and output.suffix.lower() not in EXTENSIONS:
        advice = f"End it in {', '.join(EXTENSIONS)}, or pass --format."
        raise wsrp.InputError(f"has no extension of a report. {advice}", file=str(output))
    return EXTENSIONS[output.suffix.lower()] if output else "text"


def _check_output(output: Path | None, file: Path) -> None:
    if output and output.exists() and file.exists() and output.samefile(file):
        raise wsrp.InputError("is the study itself. Choose another path.", file=str(output))
    if output:
        wsrp.check_writable(output)


def _deliver(text: str, output: Path | None) -> None:
    if output:
        wsrp.write_file(output, text.encode())
        console().print(f"Written to {output}", soft_wrap=True)
    else:
        sys.stdout.write(text)
