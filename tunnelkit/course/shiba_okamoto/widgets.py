"""Widgets of the lesson on the seismic ring. The ranges keep the tunnel inside the ground."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.shiba_okamoto import figures as plots

_POISSON = Slider("Poisson's ratio ν", 0.1, 0.49, 0.01)
_THICKNESS = Slider("Lining thickness h (m)", 0.4, 1.2, 0.05)


def springs() -> Explorer:
    return Explorer(plots.plot_springs, scales={(0, "y"): (-0.3, 6)}, poisson=_POISSON)


def uniform_site() -> Explorer:
    return Explorer(
        plots.plot_uniform_site,
        diameter=Slider("Diameter 2R (m)", 4, 18, 0.5),
        thickness=_THICKNESS,
        depth=Slider("Axis depth H (m)", 10, 40, 0.5),
        vs=Slider("Vs (m/s)", 50, 220, 5),
        poisson=_POISSON,
        surface_displacement=Slider("Uh (m)", 0.01, 0.4, 0.01),
    )


def two_layers() -> Explorer:
    return Explorer(
        plots.plot_two_layers,
        boundary=Slider("Depth of the boundary (m)", 5, 45, 0.5),
        upper_vs=Slider("Upper Vs (m/s)", 80, 300, 10),
        lower_vs=Slider("Lower Vs (m/s)", 100, 300, 10),
    )


def ovaling() -> Explorer:
    return Explorer(plots.plot_ovaling, poisson=_POISSON, thickness=_THICKNESS)
