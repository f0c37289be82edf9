"""A plot function with a slider for each of its arguments."""

import base64
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import ipywidgets

from tunnelkit.course.still_scale import Scales, StillScale
from tunnelkit.pages.style import Plot


class Slider(NamedTuple):
    label: str
    least: float
    most: float
    step: float


class Explorer(ipywidgets.VBox):
    """Redraws `plot` when a slider is released. The sliders start at the function's defaults.

    A `slow` one waits for its Run button instead, and fades the old picture meanwhile. The axes keep their
    first limits, widened to `scales`, and with `ghosts` the first curves stay behind the new ones in grey.
    Unlike `interact`, it lets an error in the function through, so that a test or a headless run fails.
    """

    def __init__(
        self,
        plot: Callable[..., Plot],
        *,
        slow: bool = False,
        scales: Scales | None = None,
        ghosts: bool = True,
        **sliders: Slider,
    ) -> None:
        defaults = inspect.signature(plot).parameters
        self.plot = plot
        self.scale = StillScale(scales or {}, ghosts)
        self.sliders = {
            name: ipywidgets.FloatSlider(
                value=defaults[name].default,
                min=slider.least,
                max=slider.most,
                step=slider.step,
                description=slider.label,
                continuous_update=False,
                style={"description_width": "13em"},
                layout={"width": "36em"},
            )
            for name, slider in sliders.items()
        }
        self.image = ipywidgets.Image(format="png", layout={"align_self": "flex-start"})
        self.button = ipywidgets.Button(description="Run", icon="play") if slow else None
        self.progress = ipywidgets.IntProgress(max=3)
        self.status = ipywidgets.Label()
        running = [ipywidgets.HBox([self.button, self.progress, self.status])] if self.button else []
        self.remark = ipywidgets.Label()
        fading = ipywidgets.HTML("<style>.tunnelkit-stale { opacity: 0.25 }</style>")
        super().__init__([*self.sliders.values(), *running, self.image, self.remark, fading])
        if self.button:
            self.button.on_click(lambda _: self.redraw())
        for slider in self.sliders.values():
            slider.observe(lambda _: self._outdate() if slow else self.redraw(), "value")
        self.redraw()

    def _reach(self, step: int, status: str) -> None:
        self.progress.value = step
        self.status.value = status

    def _outdate(self) -> None:
        self.image.add_class("tunnelkit-stale")
        self._reach(0, "Press Run for the new values.")

    def redraw(self) -> None:
        try:
            self._reach(1, "Solving…")
            plot = self.plot(**{name: slider.value for name, slider in self.sliders.items()})
            self._reach(2, "Drawing…")
            self.remark.value = self.scale.hold(plot)
            self.image.value = plot.image()
            self.image.remove_class("tunnelkit-stale")
            self._reach(3, "")
        except Exception:
            # The old picture would pass for that of the new values.
            self.image.value = b""
            self._reach(0, "Failed.")
            raise

    def _repr_mimebundle_(self, **options: Any) -> Mapping[str, Any]:
        # The picture is what a reader with no kernel sees.
        picture = base64.b64encode(self.image.value).decode("ascii")
        return super()._repr_mimebundle_(**options) | {"image/png": picture}

    def __repr__(self) -> str:
        return f"Sliders for {self.plot.__name__}: run this notebook to use them."
