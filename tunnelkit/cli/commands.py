"""The `tunnelkit` command. It exits 0 when the calculation ran, 2 for bad input and 1 for anything else.

With `--strict` it exits 3 unless the verdict is pass.
"""

import atexit
import gc
import io
import json
import os
import shutil
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

import tunnelkit
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line, wrapped
from tunnelkit.runtime.experiments import declare_untouched
from tunnelkit.runtime.orphans import follow_owner

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file (TOML).", show_default=False)]
Sheet = Annotated[str | None, typer.Option(help="For a workbook with several tables.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit 3 unless the verdict is pass.")]
Language = Annotated[str | None, typer.Option(metavar="en|ja", show_default="the case's, else en")]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Processes to use.", show_default="the cores")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Fresh = Annotated[bool, typer.Option("--fresh", help="Compute everything again, whatever the cache holds.")]
NOT_PASSED = 3


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def _passing_progress() -> Iterator[Callable[[str], None]]:
    """In a terminal each line of progress replaces the last, so that none is left above the result."""
    if not sys.stderr.isatty():
        yield _say
        return
    room = shutil.get_terminal_size().columns - 1

    def show(line: str) -> None:
        print(f"\r{' ' * room}\r{wrapped(line, room)[0]}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")


def _warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        _say(f"warning: {one_line(str(warning))}")


def _version(asked: bool) -> None:
    if asked:
        print(tunnelkit.__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Tunnel design calculations from Japanese papers, as lessons and checkable reports."""


@app.command()
def report(
    case_file: CaseFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", show_default="reports/<case name>")
    ] = None,
    language: Language = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="NOTEBOOK", help="Your own copy of the report notebook, which is run."),
    ] = None,
    strict: Strict = False,
    jobs: Jobs = None,
    fresh: Fresh = False,
) -> None:
    """Make the design report: HTML, PDF, DOCX, the executed notebook and results.json."""
    from tunnelkit.reporting.execution import make_report

    paths = make_report(
        case_file, output, language=language, template=template, progress=_say, jobs=jobs, fresh=fresh
    )
    print(*paths, sep="\n")
    results = next(path for path in paths if path.name == "results.json")
    if strict and json.loads(results.read_text(encoding="utf-8"))["verdict"] != "pass":
        raise typer.Exit(NOT_PASSED)


@app.command()
def run(
    case_file: CaseFile,
    as_json: AsJson = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Print every result and warning, as when piped.")
    ] = False,
    strict: Strict = False,
    jobs: Jobs = None,
    fresh: Fresh = False,
) -> None:
    """Print the verdict, the findings and what to do, with no report."""
    from tunnelkit.case.decision import decision_text
    from tunnelkit.runtime import sharing

    case = tunnelkit.load_case(case_file)
    language, brief = case.project.language, sys.stdout.isatty() and not (as_json or everything)
    with _passing_progress() as progress, sharing(jobs=jobs, fresh=fresh):
        results = tunnelkit.run(case, progress=progress)
    if brief:
        columns, lines = shutil.get_terminal_size()
        # The command and the next prompt take a line each.
        print(decision_text(results, language, columns - 1, lines - 2))
    else:
        _warn(caution.text(language) for caution in results.warnings)
        print(
            results.to_json(language).rstrip()
            if as_json
            else f"{decision_text(results, language)}\n\n{results.to_table()}"
        )
    if strict and results.verdict != "pass":
        raise typer.Exit(NOT_PASSED)


@app.command()
def inspect(
    file: Annotated[
        Path, typer.Argument(help="A record, a log, a CPT, a table of layers, or a case.", show_default=False)
    ],
    as_json: AsJson = False,
    unit: Annotated[str | None, typer.Option(help="For a file that states none: Gal, g, m/s2.")] = None,
    component: Annotated[str | None, typer.Option(help="For a file with several: NS, EW, a heading.")] = None,
    time_step: Annotated[float | None, typer.Option(help="In s, for a file with no times.")] = None,
    sheet: Sheet = None,
    borehole: Annotated[str | None, typer.Option(help="For a log with several.")] = None,
    laboratory_file: Annotated[Path | None, typer.Option(help="The log's laboratory XML.")] = None,
    figure: Annotated[
        Path | None, typer.Option(help="Draw the log or the CPT in this PNG or SVG file.")
    ] = None,
) -> None:
    """Print what the reader understood of a file. For a log, that is the layers as they will be used."""
    from tunnelkit.cli.inspecting import inspect_file

    found = inspect_file(
        file,
        unit=unit,
        component=component,
        time_step=time_step,
        sheet=sheet,
        borehole=borehole,
        laboratory_file=laboratory_file,
    )
    if figure:
        found.draw(figure)
    _warn(found.warnings)
    understood = found.understood | {"warnings": list(map(str, found.warnings))}
    print(json.dumps(understood, allow_nan=False, indent=1) if as_json else found.text)


@app.command()
def batch(
    case_file: CaseFile,
    sections: Annotated[
        Path, typer.Argument(help="A CSV or xlsx table, a row for each section.", show_default=False)
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", show_default=False)],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    reports: Annotated[bool, typer.Option("--reports", help="Also make each section's own report.")] = False,
    language: Language = None,
    sheet: Sheet = None,
    strict: Strict = False,
    fresh: Annotated[bool, typer.Option("--fresh", help="Run every section again, and keep none.")] = False,
) -> None:
    """Run the case for each row of a table, whose columns override its keys. Finished sections are kept."""
    from tunnelkit.batch import run_batch

    options = {"jobs": jobs, "scheduler": scheduler, "reports": reports, "language": language, "sheet": sheet}
    done = run_batch(case_file, sections, output, progress=_say, fresh=fresh, **options)  # type: ignore[arg-type]
    for path in done.files:
        print(path)
    if done.refused or done.failed:
        raise RuntimeError(str(done)) if done.failed else InputError(str(done))
    if strict and set(done.verdicts.values()) != {"pass"}:
        raise typer.Exit(NOT_PASSED)


@app.command()
def size(
    case_file: CaseFile,
    sections: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Find the fewest types for this table of sections.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", show_default="reports/<case name>-sizing")
    ] = None,
    set_aside: Annotated[
        list[str] | None,
        typer.Option(metavar="FINDING", help="An analysis or a finding that stops no candidate."),
    ] = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
    language: Language = None,
    sheet: Sheet = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 3 unless a segment passes.")] = False,
) -> None:
    """Find the lightest segment that passes, and write it as a new case."""
    from tunnelkit.batch.commands import size_command

    options: dict[str, Any] = {"set_aside": set_aside or (), "jobs": jobs, "scheduler": scheduler}
    with _passing_progress() as progress:
        done = size_command(case_file, sections, output, language, fresh, sheet, progress=progress, **options)
    print(done.json if as_json else done.text, end="")
    if done.refused:
        raise InputError(done.refused)
    if strict and not done.passes:
        raise typer.Exit(NOT_PASSED)


@app.command()
def sensitivity(
    case_file: CaseFile,
    samples: Annotated[
        int | None,
        typer.Option(min=2, metavar="N", help="Also run N samples with all inputs varied at once."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", show_default="reports/<case name>-sensitivity"),
    ] = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    fresh: Fresh = False,
    language: Language = None,
) -> None:
    """Rank the assumed values by their effect on the verdict, and say which tests would settle it."""
    from tunnelkit.batch.commands import sensitivity_command

    options: dict[str, Any] = {"samples": samples, "jobs": jobs, "scheduler": scheduler}
    with _passing_progress() as progress:
        done = sensitivity_command(case_file, output, language, fresh, progress=progress, **options)
    print(done.json if as_json else done.text, end="")


@app.command()
def verify(
    only: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TOPIC]...", help="Such as ring, or ring.series.", show_default="all"),
    ] = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
) -> None:
    """Compute again, on this installation, every published and closed-form value. It exits 1 on a miss."""
    from tunnelkit import verification

    findings = verification.verify(*only or (), show=None if as_json else print, jobs=jobs)
    counts = Counter(finding.status for finding in findings)
    total = f"{counts['agrees']} values agree, {counts['known']} are known differences, {counts['MISS']} miss"
    rows = {"version": tunnelkit.__version__, "findings": [finding.to_dict() for finding in findings]}
    print(json.dumps(rows, allow_nan=False, indent=1) if as_json else total)
    if counts["MISS"]:
        raise RuntimeError(total)


@app.command()
def new(
    file: Annotated[Path, typer.Argument(help="The file to write.", show_default=False)],
    template: Annotated[
        bool, typer.Option("--template", help="Write a copy of the report notebook instead.")
    ] = False,
) -> None:
    """Write a commented starter case."""
    from tunnelkit.cli.workspace import new_case, new_template

    (new_template if template else new_case)(file)
    _say(f"Wrote {file}. Edit it, then give it to `tunnelkit report{' --template' if template else ''}`.")


@app.command(context_settings={"allow_extra_args": True})
def lab(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("tunnelkit-lessons"),
    launch: Annotated[bool, typer.Option(help="Start JupyterLab after copying.")] = True,
) -> None:
    """Copy out the lessons and open them in JupyterLab. Options after `DIR --` go to JupyterLab."""
    from tunnelkit.cli.workspace import copy_lessons, open_lab

    copied = copy_lessons(folder)
    _say(f"Copied {len(copied)} files to {folder}; any that were there already are untouched.")
    if launch:
        open_lab(folder, context.args)


def _is_whole_program() -> bool:
    """Whether Python was started for this command. A script or a notebook that calls it goes on after it."""
    program = sys.orig_argv[-len(sys.argv) :][:1]
    return [Path(name).stem for name in program] == ["tunnelkit"] and not sys.flags.inspect


def main() -> None:
    follow_owner()
    if _is_whole_program():
        declare_untouched()
    # Searching the imported modules for garbage, on the way in and out, is a fifth of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # Looking for them reads every installed package.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console in a legacy code page must not fail on γ or a Japanese title.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="tunnelkit")
    except (InputError, OSError, RuntimeError) as error:
        _say(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        _say("error: the work needs more memory than is free. Make it smaller, or allow the program more.")
        sys.exit(2)
    except SystemExit as stop:
        # typer exits 130 on Ctrl-C.
        sys.exit(stop.code if stop.code in (None, 0, 2, NOT_PASSED) else 1)
