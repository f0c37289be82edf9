"""What `tunnelkit size` and `tunnelkit sensitivity` do: the study, its files and its text."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from tunnelkit.analyses.catalogue import Case, load_case
from tunnelkit.batch.sizing import size_alignment
from tunnelkit.case.loading import read_tables
from tunnelkit.core.checks import InputError
from tunnelkit.core.words import Words
from tunnelkit.runtime import sharing
from tunnelkit.runtime.locking import hold
from tunnelkit.runtime.output_folder import publish, withdraw
from tunnelkit.studies import console, size_segment, study_sensitivity
from tunnelkit.studies.saving import save_sized, to_json


class Done(NamedTuple):
    """`refused` says why nothing, or not every section, could be run."""

    text: str
    json: str
    passes: bool = True
    refused: str = ""


@contextmanager
def _working_in(folder: Path, fresh: bool) -> Iterator[None]:
    with hold(folder), sharing(jobs=1, fresh=fresh):
        yield


def _finish(
    folder: Path,
    name: str,
    values: Mapping[str, Any],
    text: str,
    chart: Callable[[], bytes] | None,
    *more: Path,
) -> Done:
    files = {f"{name}.json": (as_json := to_json(values)).encode("ascii")} | (
        {f"{name}.png": chart()} if chart else {}
    )
    # An earlier run's chart would pass for this one's.
    withdraw(folder, keep=files, pattern=f"{name}.*")
    written = [*publish(files, folder, lambda line: None), *more]
    return Done("\n".join([text, "", *map(str, written), ""]), as_json)


def _chart(name: str, found: object, language: str) -> Callable[[], bytes]:
    def draw() -> bytes:
        from tunnelkit.studies import figures

        image: bytes = getattr(figures, name)(found, language=language).image(dpi=150)
        return image

    return draw


def size_command(
    case_file: Path,
    sections: Path | None,
    folder: Path | None,
    language: str | None,
    fresh: bool,
    sheet: str | None,
    **options: Any,
) -> Done:
    folder = folder or Path("reports", f"{case_file.stem}-sizing")
    if sheet and not sections:
        raise InputError("--sheet is that of a table of sections; give --sections too")
    if sections:
        project = read_tables(Case, case_file)[0].get("project")
        own = "ja" if isinstance(project, dict) and project.get("language") == "ja" else "en"
        language = Words(language or own).language
        with _working_in(folder, fresh):
            along = size_alignment(case_file, sections, sheet=sheet, **options)
            done = _finish(folder, "sizing", along.to_dict(), console.alignment_text(along, language), None)
        unrun = [name for name, each in along.sections.items() if all(x.error for x in each.candidates)]
        faulty = ", ".join([*along.errors, *unrun])
        refused = f"{sections}: these sections have an error: {faulty}" if faulty else ""
        return done._replace(passes=not along.uncovered, refused=refused)
    case = load_case(case_file)
    language = Words(language or case.project.language).language
    with _working_in(folder, fresh):
        found = size_segment(case, **options)
        saved = (
            [save_sized(case, found.chosen, folder / f"{case_file.stem}-sized.toml")] if found.chosen else []
        )
        values = found.to_dict() | {"case": str(saved[0]) if saved else None}
        text, chart = console.sizing_text(found, language), _chart("plot_sizing", found, language)
        done = _finish(folder, "sizing", values, text, chart, *saved)
    errors = [candidate.error or "" for candidate in found.candidates]
    return done._replace(passes=bool(saved), refused=errors[0] if all(errors) else "")


def sensitivity_command(
    case_file: Path, folder: Path | None, language: str | None, fresh: bool, **options: Any
) -> Done:
    case, folder = load_case(case_file), folder or Path("reports", f"{case_file.stem}-sensitivity")
    language = Words(language or case.project.language).language
    with _working_in(folder, fresh):
        found = study_sensitivity(case, **options)
        text, chart = console.sensitivity_text(found, language), _chart("plot_tornado", found, language)
        return _finish(folder, "sensitivity", found.to_dict(language), text, chart)
