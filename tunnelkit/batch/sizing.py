"""Sizing every section of a table."""

import os
from collections.abc import Sequence
from pathlib import Path

from tunnelkit.analyses.catalogue import Case, parse_case
from tunnelkit.batch.sections import Sections
from tunnelkit.case import schema
from tunnelkit.case.loading import read_tables
from tunnelkit.core.checks import InputError
from tunnelkit.core.progress import Progress
from tunnelkit.runtime.job import error_line
from tunnelkit.studies.candidates import sizes_for
from tunnelkit.studies.cover import AlignmentSizing, cover
from tunnelkit.studies.sizing import Search
from tunnelkit.studies.trials import Runner


def size_alignment(
    case_file: str | os.PathLike[str],
    sections: str | os.PathLike[str],
    *,
    set_aside: Sequence[str] = (),
    sheet: str | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> AlignmentSizing:
    """Find the fewest types of segment that pass in every section, as `tunnelkit size --sections` does.

    Of the sets that are equally few it takes the lightest, with each section counting once.

    Args:
        case_file: The case, whose keys the table's columns replace.
        sections: The CSV or xlsx table, with a row for each section, as for `run_batch`.
        set_aside: Findings that stop no candidate, beside those of `[sizing]`.
        sheet: The table's sheet, in a workbook with several.
        jobs: The number of processes, or None for one on each core.
        scheduler: The address of a Dask scheduler to run on instead.
        progress: It is called with each line of progress.

    Returns:
        An `AlignmentSizing`, with the `types` and the sections that are `uncovered`.
    """
    case_file = Path(case_file)
    table = Sections(Path(sections), read_tables(Case, case_file)[0], sheet)
    cases, errors = dict[str, schema.Case](), dict[str, str]()
    for number, section in enumerate(table, 1):
        try:
            if section.data is None:
                raise InputError(section.fault)
            names = (each[key] for each, key in Case.file_keys(section.data))
            files = {name: table.folder_of(name, case_file).read(name)[0] for name in names}
            sizes_for(case := parse_case(section.data, source=case_file.name, files=files))
            cases[section.name] = case
        except InputError as error:
            taken = not section.name or section.name in cases or section.name in errors
            errors[f"{section.name} (row {number})" if taken else section.name] = error_line(error)
    if not cases:
        raise InputError(next(iter(errors.values())))
    search = Search(list(cases.values()), set_aside, Runner(jobs, scheduler, progress))
    return cover(search, list(cases), errors)
