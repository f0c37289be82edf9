"""Phase velocities of the surface waves."""

import numpy as np

from tunnelkit.analyses.waves.figures import plot_dispersion
from tunnelkit.case.results import Results
from tunnelkit.core.formatting import figures
from tunnelkit.pages.chapter import Chapter
from tunnelkit.seismic.surface_waves import SOLVERS, Dispersion

MOST_ROWS = 11


def write(chapter: Chapter, results: Results, waves: Dispersion) -> None:
    if len(waves.measured) < len(SOLVERS):
        chapter.text("computed")
    for wave in waves.measured:
        chapter.text(wave)
    chapter.figure("dispersion", plot_dispersion(waves, language=chapter.language))
    listed = np.unique(np.linspace(0, len(waves.period) - 1, MOST_ROWS).round().astype(int)).tolist()
    rows = [
        (
            figures(waves.period[i], trim=True),
            *("–" if c[i] is np.ma.masked else figures(c[i]) for c in (waves.rayleigh, waves.love)),
        )
        for i in listed
    ]
    chapter.table("velocities", rows, count=MOST_ROWS)
