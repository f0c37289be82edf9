"""The widget of the lesson on sizing and uncertainty."""

from tunnelkit.course.deciding import figures as plots
from tunnelkit.course.explorer import Explorer, Slider


def thickness() -> Explorer:
    return Explorer(
        plots.plot_thickness,
        scales={(0, "y"): (0, 300), (1, "y"): (0, 1.8)},
        subgrade_modulus=Slider("Subgrade k (MN/m³)", 30, 120, 10),
        water_table=Slider("Water table (m)", 4, 20, 1),
    )
