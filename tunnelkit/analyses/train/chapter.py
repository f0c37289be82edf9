"""A train's vibration and noise: the decision, then the train, the ground and the tracks."""

import numpy as np

from tunnelkit.analyses.train import figures as plots
from tunnelkit.analyses.train.findings import UNITS, limits_of
from tunnelkit.analyses.train.subtables import TrackTable, VehicleTable
from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.results import Results
from tunnelkit.case.table import CaseTable
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.pages.blocks import Markup, literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.units import with_its_unit
from tunnelkit.vibration.assessment import fta_level
from tunnelkit.vibration.track import WAVENUMBERS
from tunnelkit.vibration.train import TrainAnalysis

MOST_COLUMNS = 7


def _shown(name: str, value: float) -> str:
    return (
        f"{value:z.1f}"
        if "dB" in UNITS[name]
        else figures(value * (1e6 if name == "band_velocity" else 1), 2)
    )


def _levels(chapter: Chapter, table: TrainTable, found: TrainAnalysis, names: list[str]) -> None:
    chapter.section("levels")
    chapter.text("levels", form=chapter.entry("choice")["form"][found.form])
    rows = [
        (
            name,
            "–" if x.adjustment is None else f"{x.adjustment:+g}",
            *(_shown(k, getattr(x, k)) for k in UNITS),
            f"{x.fta_vdb:.0f}",
        )
        for name, x in zip(names, found.own.places, strict=True)
    ]
    if limits := limits_of(table):
        rows.append(
            (
                chapter.say("label.limit"),
                "",
                *(_shown(k, limits[k]) if k in limits else "–" for k in UNITS),
                "",
            )
        )
    chapter.table("levels", rows)
    chapter.text("fta")
    places = found.own.places
    tunnel = found.ground.section.tunnel
    offset = np.linspace(0, max(30, *(abs(x.offset) for x in places)), 40)
    height = tunnel.depth + tunnel.radius - found.ground.pipe.thickness
    curve = fta_level(np.hypot(offset, height), found.speed) + found.train.fta_adjustment
    chapter.figure("fta", plots.plot_against_fta(found, (offset, curve), language=chapter.language))
    chapter.figure(
        "spectra" if found.both_models else "places", plots.plot_spectra(found, language=chapter.language)
    )
    columns = {str(number): x.band_velocity_level for number, x in enumerate(places, 1)}
    columns |= {} if found.correction is None else {chapter.say("label.correction"): found.correction}
    for first in range(0, len(columns), MOST_COLUMNS):
        shown = list(columns)[first : first + MOST_COLUMNS]
        bands = [
            (as_given(f), *(f"{columns[x][i]:z.1f}" for x in shown))
            for i, f in enumerate(found.band_frequency)
        ]
        chapter.table("bands", bands, heading=[chapter.say("label.band"), *shown], text_columns=0)


def _tracks(chapter: Chapter, found: TrainAnalysis, names: list[str]) -> None:
    chapter.section("tracks")
    slab = found.train.track.slab
    chapter.text("tracks", **vars(slab))
    rows = [
        (
            name,
            chapter.entry("choice")["form"][track.form],
            *(_shown(k, getattr(track.places[i], k)) for k in list(UNITS)[:3]),
        )
        for i, name in enumerate(names)
        for track in found.tracks
    ]
    chapter.table("tracks", rows, text_columns=2)
    if len(worse := found.slab_worsens):
        chapter.text("slab_bands", bands=", ".join(map(as_given, worse)))
    pairs = zip(names, found.tracks[0].places, found.tracks[-1].places, strict=True)
    if felt := [name for name, direct, floated in pairs if floated.vibration_level > direct.vibration_level]:
        chapter.text("slab_felt", places=", ".join(name.split()[0] for name in felt))
    chapter.figure("tracks", plots.plot_tracks(found, language=chapter.language))


def _values(chapter: Chapter, table: CaseTable, keys: list[str]) -> list[tuple[str, str, str]]:
    def shown(key: str) -> str:
        value = getattr(table, key)
        quantity = table.quantity(key)
        return with_its_unit(key, value, quantity.unit) if quantity else chapter.entry("choice")[key][value]

    return [
        (
            chapter.say(f"key.{key}"),
            chapter.say(f"label.{'given' if key in table.model_fields_set else 'assumed'}"),
            shown(key),
        )
        for key in keys
    ]


def _files(chapter: Chapter, table: TrainTable) -> None:
    """Show what was read from each file, in the program's own units, so that a checker can follow it."""
    for name, axis, unit, level in (
        ("rail_roughness", "wavelength", "m", "level"),
        ("wheel_roughness", "wavelength", "m", "level"),
        ("measured", "frequency", "Hz", "velocity_level"),
    ):
        if (given := getattr(table, name)) and (read := given.content):
            chapter.table(
                "read",
                [(as_given(x), f"{y:z.1f}") for x, y in zip(read.centre, read.level, strict=True)],
                heading=[f"{chapter.say(f'key.{axis}')} ({unit})", chapter.say(f"key.{level}")],
                text_columns=0,
                name=Markup(chapter.say(f"key.{name}")),
                file=given.file,
            )


def _source(chapter: Chapter, table: TrainTable, found: TrainAnalysis) -> None:
    chapter.section("source")
    named = [key for key in ("rail", "wheel") if not getattr(table, f"{key}_roughness")]
    rows = _values(chapter, table, ["speed", *named, "day_trains", "night_trains"])
    for part in (table.vehicle or VehicleTable(), table.track or TrackTable()):
        rows += _values(chapter, part, [key for key, _ in part if key not in ("assumed", "form")])
    chapter.table("values", rows, text_columns=2)
    _files(chapter, table)
    train = found.train
    ground = found.ground.best[int(found.own.places[0].squares.argmax())][0]
    rail, _ = train.track.respond(ground.frequency, np.interp(WAVENUMBERS, ground.wavenumber, ground.invert))
    level = float(train.roughness.level(np.array(train.speed / ground.frequency)))
    chapter.equation(
        "force",
        r"\lambda &= V/f = <V>/<f> = <wavelength>\,\mathrm{m}",
        r"F &= \frac{r}{|\alpha_r + \alpha_w|} = \frac{<r>}{<alpha>} = <F>\,\mathrm{kN}",
        r"v^2 &= \frac{(2\pi f F)^2}{\pi a}\int_0^\infty |T(k)\,H(k)|^2\,dk",
        V=train.speed,
        f=ground.frequency,
        wavelength=train.speed / ground.frequency,
        r=1e-6 * 10 ** (level / 20),
        alpha=abs(rail + train.vehicle.receptance(ground.frequency)),
        F=train.force(ground.frequency, rail),
    )


def _ground(chapter: Chapter, found: TrainAnalysis) -> None:
    solved = found.ground
    pipe = found.ground.pipe
    chapter.section("ground")
    chapter.text("pipe", thickness=pipe.thickness, modulus=pipe.youngs_modulus / 1e6, density=pipe.density)
    if found.model_difference is not None:
        least, most = (f"{pick(found.model_difference):+.1f}" for pick in (min, max))
        chapter.text("elements", unknowns=str(solved.unknowns), least=least, most=most)
    ground = solved.section.ground
    names = [*(literal(layer.name) or "–" for layer in ground.layers), chapter.say("label.bedrock")]
    rows = [
        (name, *(figures(x, 3, trim=True) for x in (top, *medium)))
        for name, top, medium in zip(names, ground.boundaries, solved.section.media, strict=False)
    ]
    chapter.table("media", rows)


def write(chapter: Chapter, results: Results, found: TrainAnalysis) -> None:
    table = results.case.table(TrainTable)
    names = [f"{n} {literal(x.name)}" for n, x in enumerate(found.own.places, 1)]
    chapter.section("assumptions")
    chapter.assumptions(
        buildings=any(x.adjustment is not None for x in found.own.places), measured=bool(table.measured)
    )
    _levels(chapter, table, found, names)
    _tracks(chapter, found, names)
    _source(chapter, table, found)
    _ground(chapter, found)
