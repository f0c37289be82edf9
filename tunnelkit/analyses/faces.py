"""The face of one tunnel under a case's buildings, which both `[face]` and `[drive]` solve."""

import numpy as np

from tunnelkit.case.results import Results
from tunnelkit.case.table import CaseTable
from tunnelkit.drive.face import FaceAnalysis, FaceSupport, analyse_face
from tunnelkit.fem import Hole
from tunnelkit.lining.buildings import Foundation, added_stress


def face_of(table: CaseTable, done: Results, tunnel: Hole) -> FaceAnalysis:
    """Analyse one tunnel's face under the case's buildings. The `table` is the case's `[face]`."""
    loads = [Foundation(x.left, x.right, x.depth, x.pressure) for x in done.case.footprints if x.pressure]
    across = tunnel.offset + tunnel.radius * np.linspace(-1, 1, 21)
    return analyse_face(
        ground=done.ground,
        tunnel=tunnel,
        support=FaceSupport(**table.values_for(FaceSupport)),
        building_stress=float(added_stress(loads, across, tunnel.depth - tunnel.radius).max()),
    )
