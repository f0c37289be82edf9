"""The widget of the lesson on real soil."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.real_soil import figures as plots


def troughs() -> Explorer:
    return Explorer(
        plots.plot_troughs,
        volume_loss=Slider("Volume loss (%)", 0.25, 1.5, 0.25),
        reference_strain=Slider("Reference strain (%)", 0.04, 0.3, 0.02),
        base=Slider("Depth of the base (m)", 28, 60, 4),
    )
