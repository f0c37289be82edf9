"""The import paths of earlier releases, so that their scripts and copied lessons still run."""

from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "drive.driving": "drive.factors",
    "drive.operation": "drive.defaults",
    "drive.stages": "drive.readings",
    "drive.steps": "drive.unit_loads",
    "plots": "",
    "plots.drawing": "drawing.pieces",
    "plots.drive": "analyses.drive.figures",
    "plots.drive_decision": "analyses.drive.damage_figures",
    "plots.fonts": "drawing.fonts",
    "plots.guideline_ground": "course.guideline.ground_figures",
    "plots.guideline_tunnel": "course.guideline.tunnel_figures",
    "plots.lining": "analyses.lining.figures",
    "plots.liquefaction": "analyses.liquefaction.figures",
    "plots.log": "drawing.log",
    "plots.mesh": "drawing.mesh",
    "plots.miyakawa": "course.miyakawa.figures",
    "plots.motions": "analyses.site.motion_figures",
    "plots.nishimura": "course.nishimura.figures",
    "plots.nishimura_bounds": "course.nishimura.bounds_figures",
    "plots.ring": "analyses.ring.figures",
    "plots.section": "drawing.section",
    "plots.shiba_elements": "course.shiba_okamoto.element_figures",
    "plots.shiba_okamoto": "course.shiba_okamoto.figures",
    "plots.site": "analyses.site.figures",
    "plots.style": "drawing.style",
    "plots.support": "analyses.support.figures",
    "plots.tamura": "course.tamura.figures",
    "plots.teaching_site": "course.guideline.teaching_site",
    "plots.vibration": "analyses.vibration.figures",
    "plots.walkthrough": "course.walkthrough.figures",
    "plots.waves": "analyses.waves.figures analyses.longitudinal.figures",
    "published": "course.comparison",
    "published.comparison": "course.comparison",
    "published.guideline": "course.guideline.printed",
    "published.miyakawa": "course.miyakawa.printed",
    "published.nishimura": "course.nishimura.printed",
    "published.nishimura_bounds": "course.nishimura.bounds",
    "published.shiba_elements": "course.shiba_okamoto.elements",
    "published.shiba_okamoto": "course.shiba_okamoto.printed",
    "published.tamura": "course.tamura.printed",
    "published.walkthrough": "course.walkthrough.tables",
    "publishing": "output_folder",
    "reporting.blocks": "writing.blocks",
    "reporting.chapter": "writing.chapter",
    "widgets": "",
    "widgets.explorer": "course.explorer",
    "widgets.guideline": "course.guideline.widgets",
    "widgets.miyakawa": "course.miyakawa.widgets",
    "widgets.nishimura": "course.nishimura.widgets",
    "widgets.shiba_okamoto": "course.shiba_okamoto.widgets",
    "widgets.tamura": "course.tamura.widgets",
    "widgets.walkthrough": "course.walkthrough.widgets",
}
"""Each module that is gone, and those that now hold its names. All are within tunnelkit."""
MOVED_NAMES = {
    "case.Case": "analyses.catalogue",
    "case.load_case": "analyses.catalogue",
    "case.parse_case": "analyses.catalogue",
    "case.run": "analyses.running",
    "case.Results": "case.results",
}


class MovedModules:
    """On `sys.meta_path`, it makes each old module of the public names of its new ones."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("tunnelkit.") or name.removeprefix("tunnelkit.") not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in MOVED[module.__name__.removeprefix("tunnelkit.")].split():
            names = vars(import_module(f"tunnelkit.{home}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def moved_name(module: str, name: str) -> Any:
    """For the `__getattr__` of a module that is still there, but has lost some names."""
    if (home := MOVED_NAMES.get(f"{module}.{name}")) is None:
        raise AttributeError(f"module 'tunnelkit.{module}' has no attribute {name!r}")
    return getattr(import_module(f"tunnelkit.{home}"), name)
