"""Widgets of the lesson on shallow-tunnel support."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.nishimura import figures as plots

_FRICTION = Slider("Friction angle φ (°)", 0, 45, 0.5)
_DEPTH_RATIO = Slider("Depth h/a", 1.2, 8, 0.1)


def wall() -> Explorer:
    cohesion = Slider("Cohesion c/γa", 0, 2, 0.05)
    return Explorer(
        plots.figure_3, friction_angle=_FRICTION, cohesion_ratio=cohesion, depth_ratio=_DEPTH_RATIO
    )


def cohesion() -> Explorer:
    return Explorer(plots.plot_against_cohesion, friction_angle=_FRICTION)


def friction() -> Explorer:
    return Explorer(plots.figure_6, depth_ratio=_DEPTH_RATIO)


def terzaghi() -> Explorer:
    lateral = Slider("Lateral ratio K", 0.3, 1.5, 0.05)
    return Explorer(plots.figure_7, friction_angle=_FRICTION, depth_ratio=_DEPTH_RATIO, lateral_ratio=lateral)


def plastic_zone() -> Explorer:
    return Explorer(
        plots.plot_plastic_zone,
        pressure=Slider("Support pressure (kPa)", 0, 300, 2),
        depth=Slider("Axis depth h (m)", 5, 30, 0.5),
        cohesion=Slider("Cohesion c (kPa)", 0, 100, 1),
        friction_angle=_FRICTION,
    )
