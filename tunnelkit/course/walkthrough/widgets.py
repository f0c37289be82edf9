"""The widget of the design lesson."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.walkthrough import figures as plots


def segment() -> Explorer:
    return Explorer(
        plots.plot_segment,
        scales={(0, "x"): (0, 2.5)},
        ghosts=False,
        lateral_ratio=Slider("Lateral ratio λ", 0.3, 0.7, 0.01),
        subgrade_modulus=Slider("Subgrade k (MN/m³)", 5, 50, 1),
        thickness=Slider("Thickness (m)", 0.2, 0.4, 0.01),
        steel=Slider("Steel at a face (mm²/m)", 1000, 4000, 100),
        water_table=Slider("Water table (m)", 2, 10, 0.5),
    )
