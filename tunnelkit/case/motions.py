"""A motion of the case file: its table, its faults, and the file that it names."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag

from tunnelkit.case import quantities as q
from tunnelkit.case.folder import Folder
from tunnelkit.case.table import CaseTable, Fault, FileTable, key
from tunnelkit.core.calls import Call, directly
from tunnelkit.core.checks import Range
from tunnelkit.files.records import RecordFile, parse_record
from tunnelkit.files.spectrum import parse_spectrum
from tunnelkit.ground import Ground
from tunnelkit.seismic.liquefaction.code_load import seismic_coefficient
from tunnelkit.seismic.motion.displacement import CORRECTIONS, SpectrumDisplacement
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.spectra import (
    STANDARD_DAMPING,
    GroundType,
    JraSpectrum,
    Level,
    Spectrum,
    TabulatedSpectrum,
    ground_type,
)
from tunnelkit.seismic.motion.suite import (
    DURATION,
    LONG_DURATION,
    MOST_RECORDS,
    SUITE_SIZE,
    Suite,
    synthetic_suite,
)
from tunnelkit.seismic.site.cosine import PERIOD_FACTORS
from tunnelkit.seismic.site.shear_waves import AppliedAt

MOST_SPECTRUM_POINTS = 10_000
Points = Field(max_length=MOST_SPECTRUM_POINTS)
Displacement = Annotated[float, q.between("m", 1e-9, 1e3, (1e-4, 1))]
SpectralVelocity = Annotated[float, q.between("m/s", 1e-9, 1e3, (0.01, 3))]
SpectrumPeriod = Annotated[float, q.between("s", 0, 1000)]
TimeStep = Annotated[float, q.between("s", 1e-6, 1, (1e-4, 0.05))]
Acceleration = Annotated[float, q.between("m/s²", 1e-9, 1e4, (1e-3, 60))]
PeakAcceleration = Annotated[float, q.between("m/s²", 1e-9, 1e4, (1e-3, 30))]
SpectrumDamping = Annotated[float, q.Quantity("", Range(at_least=1e-3, below=0.5), (0.01, 0.3))]
ZoneFactor = Annotated[float, q.between("", 0.01, 100, (0.7, 1.2))]
Correction = Annotated[float, q.between("", 0.01, 100, (1, 4))]
Bandwidth = Annotated[float, q.between("", 0.1, 3)]
Coefficient = Annotated[float, q.between("", 1e-3, 5, (0.08, 1))]
PeriodFactor = Annotated[float, q.between("", 0.5, 10, (1, 2.5))]
SuiteSize = Annotated[float, q.Quantity("", Range(at_least=1, at_most=MOST_RECORDS), whole=True)]
Seed = Annotated[float, q.Quantity("", Range(at_least=0, at_most=1e6), whole=True)]
Duration = Annotated[float, q.between("s", 20, 300)]
Method = Literal["first_mode", "cosine", "spectrum", "equivalent_linear", "nonlinear"]

METHODS: dict[str, tuple[Method, ...]] = {
    "surface_displacement": ("first_mode",),
    "velocity_spectrum": ("first_mode", "cosine"),
    "spectrum": ("spectrum", "nonlinear"),
    "record": ("equivalent_linear", "spectrum", "nonlinear"),
    "records": ("nonlinear",),
}
"""The methods that each kind of motion may take, with its default first."""


class SpectrumTable(CaseTable):
    period: Annotated[tuple[SpectrumPeriod, ...], Points] = key(
        "For a spectrum typed as a table: its periods, rising."
    )
    acceleration: Annotated[tuple[Acceleration, ...], Points] = key("The acceleration at each period.")
    damping: SpectrumDamping = key("The damping that the table is for.", STANDARD_DAMPING)

    def faults(self) -> Iterator[Fault]:
        return self.column_faults("period", "acceleration")


def _spectrum_form(value: Any) -> str:
    return "(table)" if isinstance(value, dict | CaseTable) else "(name)"


SpectrumValue = Annotated[
    Annotated[q.Text, Tag("(name)")] | Annotated[SpectrumTable, Tag("(table)")], Discriminator(_spectrum_form)
]


LevelName = Annotated[Level, BeforeValidator(lambda x: str(x) if type(x) is int else x)]


class MotionTable(FileTable):
    """One table for each earthquake. It has one of surface_displacement, velocity_spectrum, spectrum (such as
    "jra"), record and records.
    """

    name: q.Text = key("The motion's own name.", example="L2")
    level: LevelName | None = key(
        "The level of the earthquake. It sets C_N, C_A and cw, and how the lining is judged.",
        None,
        example="2-II",
    )
    surface_displacement: Displacement | None = key(
        "The ground's first mode, scaled to this at the surface.", None
    )
    velocity_spectrum: SpectralVelocity | None = key(
        "Sv, which scales the first mode to Uh = 2·Sv·Ts/π².", None, example=0.8
    )
    spectrum: SpectrumValue | None = key(
        'A spectrum at the surface: `"jra"`, a [file](input-files.md) or a table.', None
    )
    record: q.Text | None = key("The [file](input-files.md) of a record.", None)
    records: Annotated[tuple[q.Text, ...], Field(max_length=MOST_RECORDS)] = key(
        "The files of a suite of records, which is run nonlinear. The design takes the mean of their peaks.",
        (),
    )
    ground_type: GroundType | None = key('For `"jra"`. By default it follows from the layers.', None)
    zone_factor: ZoneFactor = key('The zone factor, for `"jra"`.', 1.0)
    damping: SpectrumDamping = key('The damping of `"jra"` or of a spectrum file.', STANDARD_DAMPING)
    c_n: Correction | None = key(
        f'C_N. By default it is {CORRECTIONS["1"][0]:g}, or {CORRECTIONS["2-II"][0]:g} for `"2-II"`.', None
    )
    c_a: Correction | None = key(
        f'C_A. By default it is {CORRECTIONS["2-II"][1]:g}, or {CORRECTIONS["1"][1]:g} for `"1"`.', None
    )
    cw: Correction | None = key("cw. By default it follows the level, and is 1 with none.", None)
    seismic_coefficient: Coefficient | None = key(
        "cz·khg₀, for the bridge code's liquefaction load. For `\"jra\"` it is the code's by default.", None
    )
    applied_at: AppliedAt | None = key(
        "Where a record acts, or the suite that is matched to a spectrum. Without it that is the outcrop.",
        None,
    )
    unit: q.Text | None = key("The unit, for a file that states none.", None)
    component: q.Text | None = key("The component, for a file with several.", None)
    time_step: TimeStep | None = key("The time step, for a file with no times.", None)
    scale_to_peak: PeakAcceleration | None = key(
        "The peak to scale the record to, or each of the records.", None
    )
    method: Method | None = key(
        "How the ground's response is found. By default it is the guideline's method for this kind of motion,"
        " or nonlinear where that is outside its range. A method that is given is obeyed.",
        None,
    )
    bandwidth: Bandwidth = key(
        'The width of the filter in octaves, for a record with `method = "spectrum"`.', 1.0
    )
    period_factor: PeriodFactor | None = key(
        "Ts over 4ΣH/Vs, for the cosine displacement."
        f" By default it is {PERIOD_FACTORS[None]:g}, or {PERIOD_FACTORS['2-II']:g} at Level 2.",
        None,
    )
    outcrop_ground_type: GroundType = key(
        'The ground type whose `"jra"` spectrum the suite of a nonlinear response is matched to.', "I"
    )
    suite_size: SuiteSize = key("The number of records that are matched to a spectrum.", SUITE_SIZE)
    seed: Seed = key("Another seed gives another such suite.", 0)
    duration: Duration | None = key(
        f'The length of its records. By default it is {DURATION:g} s, or {LONG_DURATION:g} s for `"2-I"`.',
        None,
    )

    FILES: ClassVar = ("record", "spectrum", "records")

    @classmethod
    def names_a_file(cls, key: str, value: object) -> bool:
        if key == "records":
            return bool(value)
        return isinstance(value, str) and (key, value.lower()) != ("spectrum", "jra")

    @property
    def kinds(self) -> list[str]:
        """The keys that say what the motion is, of which there must be one."""
        return [kind for kind in METHODS if getattr(self, kind) not in (None, ())]

    @property
    def first_method(self) -> Method | None:
        """The method that is given, or else the one that is tried first."""
        return self.method or next((METHODS[kind][0] for kind in self.kinds), None)

    @property
    def record_files(self) -> tuple[RecordFile, ...]:
        return self.content if self.records else (self.content,) if self.record is not None else ()

    @property
    def is_standard(self) -> bool:
        return isinstance(self.spectrum, str) and self.spectrum.lower() == "jra"

    @property
    def is_modal(self) -> bool:
        return self.spectrum is None and self.record is None and not self.records

    def faults(self) -> Iterator[Fault]:
        if len(self.kinds) != 1:
            yield Fault((), f"must have exactly one of {', '.join(METHODS)}")
            return
        (kind,) = self.kinds
        if isinstance(self.method, str) and self.method not in METHODS[kind]:
            allowed = " or ".join(f'"{method}"' for method in METHODS[kind])
            yield Fault(("method",), f"must be {allowed} for a motion with {kind}")
        record = kind in ("record", "records")
        matched = kind == "spectrum" and self.method != "spectrum"
        options = {
            ("ground_type", "zone_factor"): (self.is_standard, 'spectrum = "jra"'),
            ("damping",): (isinstance(self.spectrum, str), '"jra" or a spectrum file; a table has its own'),
            ("c_n", "c_a"): (self.spectrum is not None, "a spectrum"),
            ("unit",): (record or self.file_key is not None, "a file"),
            ("component", "time_step", "scale_to_peak"): (record, "a record"),
            ("applied_at",): (record or matched, "a record, or a spectrum that may be run nonlinear"),
            ("suite_size", "seed", "duration"): (matched, "a spectrum that may be run nonlinear"),
            ("outcrop_ground_type",): (matched and self.is_standard, '"jra" that may be run nonlinear'),
            ("bandwidth",): (
                record and self.method not in (None, "equivalent_linear", "nonlinear"),
                'method = "spectrum"',
            ),
            ("period_factor",): (kind == "velocity_spectrum", "a velocity_spectrum"),
        }
        for keys, (applies, owner) in options.items():
            yield from (
                Fault((key,), f"applies only to {owner}")
                for key in keys
                if key in self.model_fields_set and not applies
            )
        corrected = self.c_n is not None and self.c_a is not None
        if self.level is None and (self.is_standard or (self.spectrum is not None and not corrected)):
            yield Fault(("level",), 'is missing; a spectrum needs "1", "2-I" or "2-II"')
        if record and self.method == "spectrum" and self.applied_at in (None, "outcrop", "within"):
            yield Fault(("applied_at",), 'must be "surface" for method = "spectrum"')
        if self.applied_at == "surface" and (matched or self.first_method == "nonlinear"):
            problem = "a strong motion at the surface cannot be traced down through soil that fails"
            yield Fault(("applied_at",), f'must be "outcrop" or "within" for a nonlinear response: {problem}')

    def read_file(self, folder: Folder) -> None:
        if self.records:
            self._content = tuple(self.parse_text(*folder.text(name)) for name in self.records)
        else:
            super().read_file(folder)

    def parse_text(self, text: str, path: Path) -> RecordFile | TabulatedSpectrum:
        if self.file_key == "spectrum":
            return parse_spectrum(text, path, unit=self.unit, damping=self.damping)
        return parse_record(text, path, unit=self.unit, component=self.component, time_step=self.time_step)

    def build_spectrum(self, ground: Ground) -> SpectrumDisplacement:
        spectrum: Spectrum = self.content
        if isinstance(self.spectrum, SpectrumTable):
            spectrum = TabulatedSpectrum(**dict(self.spectrum))
        elif self.is_standard:
            assert self.level
            kind = self.ground_type or ground_type(ground=ground)
            spectrum = JraSpectrum(
                level=self.level, ground_type=kind, zone_factor=self.zone_factor, damping=self.damping
            )
        c_n, c_a = CORRECTIONS[self.level or "1"]
        return SpectrumDisplacement(spectrum=spectrum, c_n=self.c_n or c_n, c_a=self.c_a or c_a)

    def build_suite(self, ground: Ground, call: Call = directly) -> Suite:
        """Make the suite of records that match the motion's spectrum.

        The code has no spectrum for a bedrock, so that of its firmest ground stands for the outcrop's.
        """
        spectrum = self.build_spectrum(ground).spectrum
        if isinstance(spectrum, JraSpectrum):
            spectrum = replace(spectrum, ground_type=self.outcrop_ground_type, damping=STANDARD_DAMPING)
        duration = self.duration or (LONG_DURATION if self.level == "2-I" else DURATION)
        return call(
            synthetic_suite,
            spectrum=spectrum,
            size=int(self.suite_size),
            seed=int(self.seed),
            duration=duration,
        )

    def build_records(self) -> tuple[Record, ...]:
        peak = self.scale_to_peak
        return tuple(record if peak is None else record.scaled_to(peak) for record in self.record_files)

    def build_record(self) -> Record:
        return self.build_records()[0]

    def build_coefficient(self, ground: Ground) -> float | None:
        """The seismic coefficient cz·khg₀, if the motion has one."""
        if self.seismic_coefficient is None and self.is_standard:
            assert self.level
            kind = self.ground_type or ground_type(ground=ground)
            return seismic_coefficient(level=self.level, ground_type=kind, zone_factor=self.zone_factor)
        return self.seismic_coefficient
