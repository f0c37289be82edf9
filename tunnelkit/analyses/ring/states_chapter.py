"""The ring in each state of the ground, and the envelope that the design takes."""

from tunnelkit.core.formatting import figures
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.free_field import soil_label
from tunnelkit.seismic.ring.analysis import RingAnalysis
from tunnelkit.seismic.ring.envelope import RingState
from tunnelkit.seismic.ring.response import MAXIMA, RingValues


def _label(chapter: Chapter, state: RingState) -> str:
    ground = chapter.say("label.liquefied" if state.liquefied else "label.intact")
    if state.strength_factor is None:
        return ground
    soil = soil_label(chapter, state)
    return soil if state.effective_stress else chapter.say("label.state", soil=soil, ground=ground)


def _cells(values: RingValues) -> list[str]:
    return [
        *(figures(getattr(values, key)) for key in MAXIMA),
        figures(1000 * float(values.max_diameter_change)),
    ]


def write(chapter: Chapter, name: str, ring: RingAnalysis) -> None:
    assert ring.envelope
    chapter.section("states", motion=name)
    if ring.records:
        chapter.text("suite")
    if any(state.liquefied for state in ring.states):
        chapter.text("both")
    rows = []
    for state in (*ring.states, *filter(None, [ring.guideline])):
        peaks = state.record_moment
        spread = "–" if peaks is None else f"{figures(peaks.min(), 3)}–{figures(peaks.max(), 3)}"
        label = chapter.say("label.guideline") if state is ring.guideline else _label(chapter, state)
        rows.append([label, chapter.say(f"label.by_{state.method}"), *_cells(state), spread])
    design = chapter.say("label.design", method=chapter.say("label.envelope"))
    rows.insert(len(ring.states), [design, "", *_cells(ring.envelope), "–"])
    chapter.table("states", rows, text_columns=2, motion=name)
    chapter.text("shown", state=_label(chapter, ring.states[ring.shown_state]))
