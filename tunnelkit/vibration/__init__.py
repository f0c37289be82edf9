"""Waves from a source in a tunnel (Tamura, Nakamura & Kato), and their levels at the surface."""

from tunnelkit.vibration.analysis import analyse_vibration
from tunnelkit.vibration.cavity import Cavity
from tunnelkit.vibration.damping import (
    attenuation,
    damping_from_attenuation,
    damping_from_quality,
    quality_factor,
)
from tunnelkit.vibration.frequency_domain import transfer
from tunnelkit.vibration.loads import HarmonicLoad, LoadHistory, PointLoad, falling_weight, line_source, pulse
from tunnelkit.vibration.modal import modal_model, recurrence
from tunnelkit.vibration.reflection import reflection
from tunnelkit.vibration.roughness import MeasuredRoughness, Roughness
from tunnelkit.vibration.section import Pipe, VibrationSection
from tunnelkit.vibration.slab import FloatingSlab
from tunnelkit.vibration.track import Track, Vehicle
from tunnelkit.vibration.train import Calibration, Place, Train, analyse_train
from tunnelkit.vibration.train_ground import as_waves_see_it, solve_ground

__all__ = [
    "Calibration",
    "Cavity",
    "FloatingSlab",
    "HarmonicLoad",
    "LoadHistory",
    "MeasuredRoughness",
    "Pipe",
    "Place",
    "PointLoad",
    "Roughness",
    "Track",
    "Train",
    "Vehicle",
    "VibrationSection",
    "analyse_train",
    "analyse_vibration",
    "as_waves_see_it",
    "attenuation",
    "damping_from_attenuation",
    "damping_from_quality",
    "falling_weight",
    "line_source",
    "modal_model",
    "pulse",
    "quality_factor",
    "recurrence",
    "reflection",
    "solve_ground",
    "transfer",
]
