"""The widget of the lesson on trains."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.train import figures as plots


def design() -> Explorer:
    return Explorer(
        plots.plot_design,
        speed=Slider("Speed (km/h)", 30, 130, 5),
        pad=Slider("Pad (MN/m)", 10, 200, 5),
        slab_frequency=Slider("Slab frequency (Hz)", 5, 25, 1),
        vs=Slider("Vs of the ground (m/s)", 150, 400, 50),
    )
