"""Widgets of the lesson on shallow-tunnel support."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.nishimura import figures as plots

_FRICTION = Slider("Friction angle φ (°)", 0, 45, 0.5)
_DEPTH_RATIO = Slider("Depth h/a", 1.5, 6, 0.1)


def wall() -> Explorer:
    return Explorer(
        plots.figure_3,
        scales={(1, "y"): (-0.8, 0.8)},
        ghosts=False,
        friction_angle=_FRICTION._replace(least=10),
        cohesion_ratio=Slider("Cohesion c/γa", 0, 0.8, 0.05),
        depth_ratio=_DEPTH_RATIO,
    )


def cohesion() -> Explorer:
    return Explorer(plots.plot_against_cohesion, scales={(0, "y"): (-1, 2)}, friction_angle=_FRICTION)


def friction() -> Explorer:
    return Explorer(plots.figure_6, scales={(0, "y"): (-0.6, 2)}, depth_ratio=_DEPTH_RATIO)


def terzaghi() -> Explorer:
    lateral = Slider("Lateral ratio K", 0.3, 1.5, 0.05)
    return Explorer(
        plots.figure_7,
        scales={(0, "y"): (-1.4, 1.6)},
        friction_angle=_FRICTION,
        depth_ratio=_DEPTH_RATIO,
        lateral_ratio=lateral,
    )


def plastic_zone() -> Explorer:
    return Explorer(
        plots.plot_plastic_zone,
        pressure=Slider("Support pressure (kPa)", 20, 150, 1),
        depth=Slider("Axis depth h (m)", 6, plots.DEEPEST, 0.5),
        cohesion=Slider("Cohesion c (kPa)", 0, 60, 1),
        friction_angle=_FRICTION,
    )
