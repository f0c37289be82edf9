"""One style for lessons and reports. Lines differ in dash as well as colour, so that greyscale reads."""

import io
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache, partial, wraps
from typing import Any, ParamSpec, cast

import matplotlib.style
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from tunnelkit.pages.fonts import OWN_FAMILIES, coverage, own_fonts

INK, BLUE, RED, GREEN, GREY = "#1a1a1a", "#1f5f99", "#b3442d", "#3d7d44", "#8a8a8a"
SOIL, PALE_BLUE, PALE_RED = "#efe6d2", "#b9d3ea", "#f8e3dc"
COLOURS = (BLUE, RED, GREEN, INK, GREY)
WIDTH = 6.8
"""The text width of an A4 report, in inches."""

_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 4}},
    "svg": {"metadata": {"Date": None}},
}
_Arguments = ParamSpec("_Arguments")


@cache
def _settings() -> dict[str, Any]:
    return {
        "font.family": list(own_fonts()),
        "font.size": 8,
        "axes.titlesize": 8.5,
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]),
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.linewidth": 0.6,
        "axes.formatter.useoffset": False,
        "grid.color": "#e2e2e2",
        "grid.linewidth": 0.5,
        "lines.linewidth": 1.3,
        "legend.frameon": False,
        "hatch.linewidth": 0.4,
        "svg.hashsalt": "tunnelkit",
        # A dollar in a user's name is a dollar.
        "text.parse_math": False,
    }


class _SharedStyle:
    """Applies our style while any thread is drawing.

    The settings of matplotlib are global, and JupyterLab runs a slider in a thread beside a running cell. So
    the first to draw sets the style, and the last to finish takes it away.
    """

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.users = 0
        self.undo = ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self.lock:
            if not self.users:
                self.undo.enter_context(matplotlib.style.context(["default", _settings()]))
            self.users += 1
        try:
            yield
        finally:
            with self.lock:
                self.users -= 1
                if not self.users:
                    self.undo.close()


_style = _SharedStyle()


class Plot(Figure):
    """A figure that shows itself in Jupyter."""

    def __init__(self, height: float = 3.0, width: float = WIDTH) -> None:
        super().__init__(figsize=(width, height), layout="constrained")

    @property
    def lettering(self) -> str:
        return "".join(text.get_text() for text in self.findobj(Text))

    def _borrow_fonts(self) -> None:
        """Add the system's fonts for any characters that our own lack."""
        if others := [family for family in coverage(self.lettering).fonts if family not in OWN_FAMILIES]:
            for text in self.findobj(Text):
                text.set_fontfamily([*OWN_FAMILIES, *others])

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        # Ticks are made while drawing, so the style is needed again.
        with _style():
            self._borrow_fonts()
            super().savefig(*args, **kwargs)

    def encoded(self, *kinds: str, dpi: int = 110) -> list[bytes]:
        """The figure's bytes in each of `kinds`, "png" or "svg".

        It is laid out once, where each savefig would draw it twice.
        """
        engine = self.get_layout_engine()
        buffers = [io.BytesIO() for _ in kinds]
        with _style():
            self._borrow_fonts()
            if engine:
                FigureCanvasAgg(self)
                engine.execute(self)
            self.set_layout_engine(None)
            for kind, buffer in zip(kinds, buffers, strict=True):
                super().savefig(buffer, format=kind, dpi=dpi, **_OPTIONS[kind])
            self.set_layout_engine(engine)
        return [buffer.getvalue() for buffer in buffers]

    def image(self, kind: str = "png", dpi: int = 110) -> bytes:
        return self.encoded(kind, dpi=dpi)[0]

    def _repr_png_(self) -> bytes:
        return self.image()


_sketching: ContextVar[bool] = ContextVar("sketching", default=False)


@contextmanager
def sketching(wanted: bool = True) -> Iterator[None]:
    """Inside the block a styled function gives the call that would draw its figure, for a report to make
    later.
    """
    token = _sketching.set(wanted)
    try:
        yield
    finally:
        _sketching.reset(token)


def styled(draw: Callable[_Arguments, Plot]) -> Callable[_Arguments, Plot]:
    @wraps(draw)
    def in_style(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Plot:
        if _sketching.get():
            return cast(Plot, partial(in_style, *args, **kwargs))
        with _style():
            return draw(*args, **kwargs)

    return in_style
