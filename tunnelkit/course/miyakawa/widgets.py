"""Widgets of the lesson on shield driving."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.miyakawa import figures as plots

_TAIL_PRESSURE = Slider("Tail pressure pt (kPa)", 200, 400, 5)


def operation() -> Explorer:
    return Explorer(
        plots.plot_operation,
        scales={(0, "y"): (-2.5, 13), (1, "y"): (-6.5, 6.5)},
        ghosts=False,
        thrust=Slider("Thrust Pj (MN)", 17, 50, 0.5),
        tail_pressure=_TAIL_PRESSURE,
        beta_j=Slider("Factor βj", 0.1, 0.5, 0.01),
        beta_t=Slider("Factor βt", 0.1, 0.7, 0.01),
        beta_s=Slider("Factor βs", 0.4, 1, 0.01),
    )


def passing() -> Explorer:
    return Explorer(
        plots.plot_passing,
        face=Slider("Position of the face (m)", -60, 60, 1),
        tail_pressure=_TAIL_PRESSURE,
        shield_length=Slider("Shield length L (m)", 5, 14, 0.5),
    )
