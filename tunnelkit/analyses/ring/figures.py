"""The free field, and the forces drawn around the ring."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from tunnelkit.core.words import Words
from tunnelkit.pages.depth import cut_off_slip
from tunnelkit.pages.pieces import OUTWARD, around, blank, closed, labelled_ring
from tunnelkit.pages.style import BLUE, GREY, RED, Plot, styled
from tunnelkit.seismic.ring.response import RingValues
from tunnelkit.seismic.site.free_field import FreeField

# A moment is drawn on the face that it stretches, so a positive one goes inside.


def draw_forces(
    panels: Sequence[Axes], response: RingValues, words: Words, other: RingValues | None = None
) -> None:
    """Moment, shear and axial force on three axes, with `other` dashed to the same scale."""
    for axes, (force, outward) in zip(panels, OUTWARD.items(), strict=True):
        values = getattr(response, force)
        greatest = max(np.abs(getattr(each, force)).max() for each in (response, other or response))
        scale = 0.4 * outward / (greatest or 1)
        labelled_ring(axes, response.angle, values, scale, words(f"ring.plot.{force}"), 4)
        if other:
            outline = around(closed(other.angle), closed(1 + scale * getattr(other, force)))
            axes.plot(*outline, color=RED, linestyle="--", linewidth=1)


@styled
def plot_ring_forces(response: RingValues, *, other: RingValues | None = None, language: str = "en") -> Plot:
    """M, Q and N around one ring, for ground that moves to the right, with `other` dashed."""
    plot = Plot(2.35)
    draw_forces(plot.subplots(1, 3), response, Words(language), other)
    return plot


@styled
def plot_ring_deformation(response: RingValues, *, language: str = "en") -> Plot:
    """The ring's shape, exaggerated, less its movement as a whole."""
    words = Words(language)
    plot = Plot(2.3)
    shape, curves = plot.subplots(1, 2, width_ratios=[1, 2])
    inward, along = response.inward_displacement, response.tangential_displacement
    sin, cos = around(response.angle, 1)
    x, y = along * cos - inward * sin, -along * sin - inward * cos
    scale = 0.25 / (np.hypot(x - x.mean(), y).max() or 1)
    shape.plot(closed(sin), closed(cos), color=GREY, linestyle="--", linewidth=0.8)
    shape.plot(closed(sin + scale * (x - x.mean())), closed(cos + scale * y), color=BLUE, linestyle="-")
    blank(shape, (-1.35, 1.35), (-1.35, 1.35))
    shape.set_title(words("ring.plot.shape"))
    curves.plot(response.angle, 1000 * inward, label=words("ring.plot.inward"))
    curves.plot(response.angle, 1000 * along, label=words("ring.plot.tangential"))
    curves.set(xlim=(0, 360), xticks=range(0, 361, 45), xlabel=words("ring.plot.angle"))
    curves.set_ylabel(words("ring.plot.displacement"))
    curves.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return plot


@styled
def plot_free_field(field: FreeField, *, crown: float, invert: float, language: str = "en") -> Plot:
    """Displacement, strain and stress against depth, with the tunnel's height shaded."""
    words = Words(language)
    plot = Plot(2.6)
    bounds = field.boundaries
    # Just above each boundary too, so that the strain's jumps are drawn square.
    depth = np.sort(np.concatenate([np.linspace(0, bounds[-1], 200), bounds, bounds[1:] * (1 - 1e-9)]))
    profiles = {
        "displacement": 1000 * field.displacement(depth),
        "strain": 100 * field.shear_strain(depth),
        "stress": field.shear_stress(depth),
    }
    panels = plot.subplots(1, 3, sharey=True)
    for axes, (name, values) in zip(panels, profiles.items(), strict=True):
        axes.axhspan(crown, invert, color="#e4e4e4", zorder=0)
        axes.plot(values, depth)
        axes.set(xlabel=words(f"ring.plot.{name}"), xlim=(min(0, values.min()), None))
    cut_off_slip(panels[1])
    panels[0].set(ylim=(bounds[-1], 0), ylabel=words("inputs.plot.depth"))
    return plot
