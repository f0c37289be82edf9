"""What `[face]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.analyses.face.table import FaceTable
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.drive.face import FaceAnalysis


def findings(results: Results, face: FaceAnalysis) -> Iterator[Finding]:
    """A pressure is always set near its limits, so these govern only if they fail."""
    faces, given = [face, *filter(None, [face.second])], results.case.table(FaceTable).pressure
    weighed = all(building.pressure is not None for building in results.case.footprints)
    reliable = results.ground.water_table_known and weighed
    finding = partial(Finding, analysis="face", unit="kPa", ranked=False, reliable=reliable)
    if given is None:
        tightest = min(faces, key=lambda each: each.greatest_setting - each.least_setting)
        yield finding(name="range", value=tightest.least_setting, limit=tightest.greatest_setting)
    else:
        yield finding(name="collapse", value=given, limit=max(x.least_setting for x in faces), least=True)
        yield finding(name="blow_out", value=given, limit=min(x.greatest_setting for x in faces))
