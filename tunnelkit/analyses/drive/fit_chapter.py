"""The back-analysis of measured settlements."""

from tunnelkit.analyses.drive.damage_figures import plot_fit
from tunnelkit.analyses.drive.history_figures import plot_history
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.drive.fitting import LEAST_SCATTER, Fit
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter

MOST_GAPS = 30


def _readings(chapter: Chapter, drive: DriveAnalysis, fit: Fit) -> None:
    """Say which date is fitted, and show the settlements against time and the missing readings."""
    if fit.history and fit.date:
        dates = fit.history.date
        chapter.text(
            "history",
            count=str(len(dates)),
            first=dates[0],
            last=dates[-1],
            date=fit.date,
            greatest=f"{1000 * fit.greatest_reading(outliers=True):.1f}",
        )
        limit = drive.window.settlement_limit
        chapter.figure("history", plot_history(fit.history, fit.date, limit, language=chapter.language))
    elif fit.date:
        chapter.text("one_date", date=fit.date)
    if (heave := fit.greatest_heave(outliers=True)) >= LEAST_SCATTER:
        chapter.text("measured_heave", heave=f"{1000 * heave:.1f}")
    if gaps := fit.measurements.gaps:
        rows = [
            (literal(x.point), x.date or "–", literal(x.mark) or chapter.say("label.blank"), str(x.row))
            for x in gaps[-MOST_GAPS:]
        ]
        chapter.table("gaps", rows, text_columns=3, shown=str(len(rows)), count=str(len(gaps)))


def write(chapter: Chapter, drive: DriveAnalysis, fit: Fit) -> None:
    def span(scale: float, value: float, interval: tuple[float, float]) -> tuple[str, str]:
        least, most = (figures(scale * x, 3) for x in interval)
        return figures(scale * value, 3), chapter.say("label.range", least=least, most=most)

    chapter.section("fit")
    _readings(chapter, drive, fit)
    chapter.text("fit", count=len(fit.stage), misfit=figures(1000 * fit.misfit, 2))
    rows = [
        (
            chapter.say(f"label.{label}", number=str(number)),
            *span(100, trough.volume_loss, trough.volume_loss_interval),
            *span(1, trough.trough_width, trough.trough_width_interval),
        )
        for label, troughs in (("drive", fit.troughs), ("with_outliers", fit.with_outliers))
        for number, trough in enumerate(troughs, 1)
    ]
    chapter.table("fit", rows)
    if fit.outliers:
        points = [
            (
                literal(x.name or str(x.number)),
                as_given(x.offset),
                *(f"{1000 * s:z.1f}" for s in (x.settlement, x.expected)),
            )
            for x in fit.outliers
        ]
        chapter.table("outliers", points)
    chapter.text("factors", misfit=figures(1000 * fit.factors.misfit, 2))
    factors = [
        (
            chapter.say(f"key.{name}"),
            figures(getattr(drive.drivings[0], name), 3),
            chapter.say("label.undecided")
            if (value := getattr(fit.factors, name)) is None
            else f"{value:.3f}",
        )
        for name in ("beta_j", "beta_t", "beta_s")
    ]
    chapter.table("fitted_factors", factors)
    chapter.figure("fit", plot_fit(drive, language=chapter.language))
