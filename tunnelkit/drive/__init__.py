"""Ground movement from driving a shield (Miyakawa, Kubo, Machida, Mizutani & Tsuboi), and what it does to
buildings.
"""

from tunnelkit.drive.analysis import analyse_drive
from tunnelkit.drive.buildings import Building, worst_distortion
from tunnelkit.drive.defaults import Operation
from tunnelkit.drive.factors import Driving, face_force_at_rest
from tunnelkit.drive.gaussian import GaussianTrough
from tunnelkit.drive.profile import DriveProfile
from tunnelkit.drive.readings import Instruments
from tunnelkit.drive.section import DriveSection, ImprovedZone
from tunnelkit.drive.three_dimensions import tail_factor, thrust_factor
from tunnelkit.drive.unit_loads import solve_drive
from tunnelkit.drive.window import operating_window

__all__ = [
    "Building",
    "DriveProfile",
    "DriveSection",
    "Driving",
    "GaussianTrough",
    "ImprovedZone",
    "Instruments",
    "Operation",
    "analyse_drive",
    "face_force_at_rest",
    "operating_window",
    "solve_drive",
    "tail_factor",
    "thrust_factor",
    "worst_distortion",
]
