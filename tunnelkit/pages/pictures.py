"""A figure as the files of a report. It is drawn once, in whichever process is free."""

import threading
import warnings
from collections.abc import Callable
from typing import NamedTuple

from tunnelkit.pages.fonts import OWN_FAMILIES, coverage
from tunnelkit.pages.style import Plot, sketching
from tunnelkit.runtime import cached

DPI = 200
Sketch = Callable[[], Plot]
_drawing = threading.Lock()
"""Held while a figure is drawn, since matplotlib can lay out only one at a time."""


class Picture(NamedTuple):
    png: bytes
    svg: bytes
    inches: float
    lettering: str


def _drawn(sketch: Plot | Sketch) -> Picture:
    with _drawing, sketching(False), warnings.catch_warnings():
        plot = sketch if isinstance(sketch, Plot) else sketch()
        # The report names these itself, once, for all its figures and pages.
        for character in coverage(plot.lettering).missing:
            warnings.filterwarnings("ignore", f"Glyph {ord(character)} ")
        png, svg = plot.encoded("png", "svg", dpi=DPI)
        return Picture(png, svg, plot.get_figwidth(), plot.lettering)


def picture_of(sketch: Plot | Sketch) -> Picture:
    if isinstance(sketch, Plot):
        return _drawn(sketch)
    picture = cached(_drawn, sketch)
    needed = coverage(picture.lettering)
    # The system's fonts may have changed since it was kept.
    return picture if not needed.missing and needed.fonts.keys() <= {*OWN_FAMILIES} else _drawn(sketch)
