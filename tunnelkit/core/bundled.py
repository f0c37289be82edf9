"""Where the lessons, report notebooks and data are, in a wheel or in a checkout, and the fonts."""

from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = PACKAGE / "share" if (PACKAGE / "share").is_dir() else PACKAGE.parent

LESSONS = _ROOT / "notebooks"
REPORTS = _ROOT / "reports"
MANUAL = _ROOT / "docs"
LAB_SETTINGS = PACKAGE / "workbench" / "lab"
CASES = _ROOT / "data" / "cases"


def _font(package: str, name: str) -> Path:
    # Found without importing: matplotlib_fontja would change the user's matplotlib settings.
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise RuntimeError(f"the package {package}, which holds a font, is not installed")
    return Path(spec.origin).parent / "fonts" / name


def japanese_font() -> Path:
    return _font("matplotlib_fontja", "ipaexg.ttf")


def maths_font() -> Path:
    return _font("ziamath", "STIXTwoMath-Regular.ttf")
