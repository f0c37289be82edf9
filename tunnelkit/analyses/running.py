"""Running the analyses of a case, each after those that it stands on."""

from dataclasses import replace
from typing import Any

from tunnelkit.analyses.analysis import Analysis, Outcome
from tunnelkit.analyses.catalogue import ANALYSES
from tunnelkit.case.faults import CaseError
from tunnelkit.case.plausibility import plausibility_warnings
from tunnelkit.case.results import Results
from tunnelkit.case.schema import AnalysisTable, Case
from tunnelkit.checks import InputError
from tunnelkit.fem.memory import refusing_exhaustion
from tunnelkit.formatting import one_line
from tunnelkit.progress import Progress, listening
from tunnelkit.threads import one_thread


def _outcome(analysis: Analysis[Any, Any], table: AnalysisTable, done: Results) -> Outcome[Any]:
    """A fault that shows only in the solver, such as a mesh too large, still names the file and the table."""
    try:
        with refusing_exhaustion():
            return analysis.work().run(table, done)
    except CaseError:
        raise
    except InputError as error:
        raise CaseError(done.case.source, [one_line(f"[{analysis.name}]: {error}")]) from None


def run(case: Case, *, progress: Progress | None = None) -> Results:
    """Run every analysis that the case has a table for, and those that they stand on.

    Where a method is outside its range, one that holds is run, or the result is marked as in doubt.

    Args:
        case: What `load_case` or `parse_case` gave.
        progress: It is called with a line of text as the slow analyses go on.

    Returns:
        The `verdict`, the `findings`, the `notices`, and each analysis as an attribute, in m, s, t, kN, kPa
        and degrees.

    Raises:
        InputError: For a fault that shows only in a solver, such as a mesh that is too large.
    """
    plan, outcomes = case.plan(), dict[str, Outcome[Any]]()
    planned = [analysis for analysis in ANALYSES if analysis.name in plan]
    hidden = frozenset(name for name in plan if not plan[name].shown)
    done = Results(case=case, ground=case.ground.build(case.log), hidden=hidden)
    with one_thread(), listening(progress):
        for analysis in sorted(planned, key=lambda analysis: not analysis.early):
            outcomes[analysis.name] = _outcome(analysis, plan[analysis.name].table, done)
            done = replace(done, parts={name: outcome.found for name, outcome in outcomes.items()})
    warnings = [
        *plausibility_warnings(case),
        *(caution for name in plan for caution in outcomes[name].warnings),
    ]
    # Every analysis then stands on ground that nobody has seen.
    unlogged = any(doubt.key == "log.warning.unlogged" for doubt in done.ground.doubts)
    findings = [
        replace(finding, reliable=False) if unlogged else finding
        for analysis in planned
        if done.shows(analysis.name)
        for finding in analysis.work().findings(done, done.need(analysis))
    ]
    return replace(done, findings=tuple(findings), warnings=tuple({str(x): x for x in warnings}.values()))
