"""Widgets of the lesson on ground vibration."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.tamura import figures as plots


def reflection() -> Explorer:
    return Explorer(
        plots.plot_reflection,
        poisson=Slider("Poisson's ratio ν", 0.1, 0.48, 0.01),
        a=Slider("Normal dashpot a", 0, 5, 0.1),
        b=Slider("Shear dashpot b", 0, 5, 0.1),
    )


def boundaries() -> Explorer:
    return Explorer(
        plots.figure_6,
        scales={(panel, "y"): (-1.5, 1.5) for panel in range(3)},
        point=Slider("Point", 2, 5, 1),
        damping=Slider("Damping h", 0, 0.1, 0.002),
    )


def wave_field() -> Explorer:
    return Explorer(plots.plot_wave_field, time=Slider("Time (ms)", 1, 80, 1))


def slab() -> Explorer:
    return Explorer(
        plots.plot_slab,
        frequency=Slider("Slab frequency (Hz)", 5, 40, 0.5),
        mass=Slider("Slab mass (t/m)", 1, 15, 0.5),
        damping=Slider("Slab damping h", 0.02, 0.4, 0.01),
    )
