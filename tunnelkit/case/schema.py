"""Format 1 of the case file. Values are stored in m, s, t, kN, kPa and degrees."""

import datetime
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool

from tunnelkit.case import quantities as q
from tunnelkit.case.drive import DriveTable
from tunnelkit.case.ground import GroundTable
from tunnelkit.case.lining import LiningCheckTable
from tunnelkit.case.logs.logged_ground import LoggedGround
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.table import CaseTable, DataTable
from tunnelkit.case.vibration import VibrationTable
from tunnelkit.checks import InputError, check_choice
from tunnelkit.files.records import RecordFile
from tunnelkit.seismic.liquefaction.liquefied import ProfileMethod
from tunnelkit.seismic.liquefaction.resistance import Edition
from tunnelkit.seismic.longitudinal.analysis import PERIODS
from tunnelkit.seismic.longitudinal.springs import SpringRule
from tunnelkit.seismic.motion.spectra import TabulatedSpectrum
from tunnelkit.seismic.site.spectrum_method import PeriodRule

if TYPE_CHECKING:
    from tunnelkit.vibration.loads import LoadHistory
from tunnelkit.words import Language

FORMAT = 1
MOST_PERIODS = 10_000
WAVE_PERIODS = tuple(round(0.05 * 10 ** (step / 20), 4) for step in range(41))


def _format(value: object) -> object:
    if type(value) is not int or value != FORMAT:
        raise InputError(f"must be {FORMAT}, unquoted: the only format that this version of tunnelkit reads")
    return value


class ProjectTable(CaseTable):
    title: q.Text = ""
    number: q.Text = ""
    revision: q.Text = ""
    date: Annotated[
        q.Text, BeforeValidator(lambda x: x.isoformat() if isinstance(x, datetime.date) else x)
    ] = ""
    author: q.Text = ""
    checker: q.Text = ""
    language: Language = "en"


class LiningTable(DataTable):
    thickness: q.LiningThickness
    youngs_modulus: q.LiningModulus
    area: q.Area | None = None
    inertia: q.Inertia | None = None
    rigidity_ratio: q.RigidityRatio = 1.0
    density: q.LiningDensity | None = None
    weight: q.LiningWeight | None = None
    poisson: q.LiningPoisson | None = None


class TunnelTable(DataTable):
    depth: q.AxisDepth
    outer_diameter: q.Diameter
    lining: LiningTable | None = None

    @property
    def crown(self) -> float:
        return self.depth - self.outer_diameter / 2

    @property
    def invert(self) -> float:
        return self.depth + self.outer_diameter / 2


class SiteTable(CaseTable):
    strain_ratio: q.StrainRatio = 0.65
    subdivide: StrictBool = True
    period: PeriodRule = "formula"
    max_iterations: q.Iterations = 100


class LiquefactionTable(CaseTable):
    edition: Annotated[Edition, BeforeValidator(lambda x: int(x) if x in ("1996", "2017") else x)] = 1996
    profile: ProfileMethod | None = None


class WavesTable(CaseTable):
    periods: Annotated[tuple[q.Period, ...], Field(max_length=MOST_PERIODS)] = WAVE_PERIODS
    rayleigh: tuple[q.ShearVelocity, ...] = ()
    love: tuple[q.ShearVelocity, ...] = ()


class LongitudinalTable(DataTable):
    ring_width: q.RingWidth | None = None
    bolts: q.Bolts | None = None
    bolt_stiffness: q.BoltStiffness | None = None
    area: q.SectionArea | None = None
    springs: SpringRule = "waterworks"
    spring_factors: tuple[q.SpringFactor, ...] = ()
    period_range: tuple[q.Period, ...] = PERIODS


class RingTable(CaseTable):
    finite_element: StrictBool | None = None


class SupportTable(DataTable):
    pressure: q.Pressure | None = None
    water: Literal["separate", "combined"] | None = None
    limit_analysis: StrictBool = False


class Case(CaseTable):
    """One site and one tunnel, and the analyses asked for. Made by `load_case` or `parse_case`."""

    format: Annotated[int, BeforeValidator(_format)]
    project: ProjectTable = Field(default_factory=ProjectTable)
    ground: GroundTable = Field(default_factory=GroundTable)
    tunnel: TunnelTable | None = None
    motions: tuple[MotionTable, ...] = ()
    site: SiteTable | None = None
    liquefaction: LiquefactionTable | None = None
    ring: RingTable | None = None
    waves: WavesTable | None = None
    longitudinal: LongitudinalTable | None = None
    support: SupportTable | None = None
    lining: LiningCheckTable | None = None
    drive: DriveTable | None = None
    vibration: VibrationTable | None = None

    _source: str = PrivateAttr("case")
    _digests: dict[str, str] = PrivateAttr(default_factory=dict)
    _motion_files: dict[str, RecordFile | TabulatedSpectrum] = PrivateAttr(default_factory=dict)
    _log: LoggedGround | None = PrivateAttr(None)
    _load_file: "LoadHistory | None" = PrivateAttr(None)

    ANALYSES: ClassVar = (
        "site",
        "liquefaction",
        "ring",
        "waves",
        "longitudinal",
        "support",
        "lining",
        "drive",
        "vibration",
    )
    SHAKEN: ClassVar = ("ring", "site", "liquefaction", "longitudinal")
    """The analyses that are run for each motion."""

    @property
    def source(self) -> str:
        """The file that the case came from, as errors name it."""
        return self._source

    @property
    def digests(self) -> dict[str, str]:
        """SHA-256 of each file that was read, by name."""
        return dict(self._digests)

    @property
    def is_shaken(self) -> bool:
        return bool(self.ring_table) or any(getattr(self, name) for name in self.SHAKEN)

    @property
    def ring_table(self) -> RingTable | None:
        """`[lining]` needs the ring under each motion, whether or not `[ring]` asks for it."""
        return self.ring or (RingTable() if self.lining and self.motions else None)

    @property
    def log(self) -> LoggedGround | None:
        """What `[ground] file` gave, and where each value came from."""
        return self._log

    @property
    def load_file(self) -> "LoadHistory | None":
        """What was read from the file that `[vibration]` names."""
        return self._load_file

    def only(self, *analyses: str) -> "Case":
        """The same case, without the tables of the other analyses."""
        for name in analyses:
            check_choice("analysis", name, [each for each in self.ANALYSES if getattr(self, each)])
        return self.model_copy(update={name: None for name in self.ANALYSES if name not in analyses})

    def motion_file(self, name: str) -> RecordFile | TabulatedSpectrum | None:
        """What was read from the file that a motion names."""
        return self._motion_files.get(name)
