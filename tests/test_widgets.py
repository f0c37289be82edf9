import inspect
import itertools
from importlib import import_module

import pytest
from helpers import ROOT

from tunnelkit.course.explorer import Explorer, Slider
from tunnelkit.pages.style import Plot

MODULES = [
    import_module(f"tunnelkit.course.{path.parent.name}.widgets")
    for path in sorted((ROOT / "tunnelkit" / "course").glob("*/widgets.py"))
]
WIDGETS = [
    function
    for module in MODULES
    for _, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__
]


def named(make):
    return f"{make.__module__.split('.')[-2]}.{make.__name__}"


@pytest.mark.parametrize("make", WIDGETS, ids=named)
@pytest.mark.slow
def test_each_slider_redraws_at_both_ends_on_a_scale_that_holds_still(make):
    widget = make()
    limits = dict(widget.scale.limits)
    defaults = inspect.signature(widget.plot).parameters
    for name, slider in widget.sliders.items():
        assert slider.value == defaults[name].default
        for value in (slider.min, slider.max, slider.value):
            before, moved = bytes(widget.image.value), value != slider.value
            slider.value = value
            if widget.button:
                assert (bytes(widget.image.value), bool(widget.status.value)) == (before, moved)
                widget.button.click()
            assert (bytes(widget.image.value) != before) == moved
            assert bytes(widget.image.value).startswith(b"\x89PNG")
            assert widget.scale.limits == limits, (name, value)


@pytest.mark.parametrize("make", WIDGETS, ids=named)
@pytest.mark.slow
def test_no_corner_of_the_ranges_throws(make):
    widget = make()
    for corner in itertools.product(*((slider.min, slider.max) for slider in widget.sliders.values())):
        assert widget.plot(**dict(zip(widget.sliders, corner, strict=True))).axes


def test_a_failing_plot_is_not_hidden():
    from tunnelkit.course.shiba_okamoto.figures import plot_springs

    widget = Explorer(plot_springs, poisson=Slider("ν", 0, 1, 0.1))
    with pytest.raises(ValueError, match="poisson"):
        widget.sliders["poisson"].value = 0.9
    assert not widget.image.value


def test_the_scale_widens_rather_than_hide_a_curve_and_says_so():
    def line(slope=1.0):
        (plot := Plot()).subplots().plot([0, 1], [0, slope])
        return plot

    widget = Explorer(line, scales={(0, "y"): (0, 3)}, slope=Slider("slope", 0, 10, 1))
    widget.sliders["slope"].value = 2
    assert widget.scale.limits[0, "y"][1] == 3 and "widened" not in widget.remark.value
    widget.sliders["slope"].value = 10
    assert widget.scale.limits[0, "y"][1] >= 10 and "widened" in widget.remark.value
