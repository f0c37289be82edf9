"""Ground movement from driving a shield (Miyakawa, Kubo, Machida, Mizutani & Tsuboi), and what it does to
buildings.
"""

from tunnelkit.drive.analysis import analyse_drive
from tunnelkit.drive.buildings import Building, worst_distortion
from tunnelkit.drive.defaults import Operation
from tunnelkit.drive.face import FaceSupport, analyse_face
from tunnelkit.drive.factors import Driving, face_force_at_rest
from tunnelkit.drive.fitting import Measurements, fit_measurements
from tunnelkit.drive.gaussian import GaussianTrough
from tunnelkit.drive.long_term import Consolidation
from tunnelkit.drive.profile import DriveProfile
from tunnelkit.drive.readings import Instruments
from tunnelkit.drive.real_soil import RealSoil
from tunnelkit.drive.section import DriveSection, ImprovedZone
from tunnelkit.drive.three_dimensions import tail_factor, thrust_factor
from tunnelkit.drive.unit_loads import solve_drive
from tunnelkit.drive.volume_loss import usual_volume_loss
from tunnelkit.drive.window import operating_window

__all__ = [
    "Building",
    "Consolidation",
    "DriveProfile",
    "DriveSection",
    "Driving",
    "FaceSupport",
    "GaussianTrough",
    "ImprovedZone",
    "Instruments",
    "Measurements",
    "Operation",
    "RealSoil",
    "analyse_drive",
    "analyse_face",
    "face_force_at_rest",
    "fit_measurements",
    "operating_window",
    "solve_drive",
    "tail_factor",
    "thrust_factor",
    "usual_volume_loss",
    "worst_distortion",
]
