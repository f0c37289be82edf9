"""The widget of the last lesson."""

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.course.walkthrough import figures as plots


def segment() -> Explorer:
    return Explorer(
        plots.plot_segment,
        lateral_ratio=Slider("Lateral ratio λ", 0.3, 0.8, 0.01),
        subgrade_modulus=Slider("Subgrade k (MN/m³)", 0, 50, 1),
        thickness=Slider("Thickness (m)", 0.15, 0.45, 0.01),
        steel=Slider("Steel at a face (mm²/m)", 600, 5000, 100),
        water_table=Slider("Water table (m)", 0, 20, 0.5),
    )
