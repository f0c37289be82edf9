"""Every analysis, and the case that may ask for them."""

import os
from collections.abc import Mapping
from typing import Any

from pydantic import create_model

from tunnelkit.analyses.analysis import Analysis
from tunnelkit.analyses.drive import DRIVE
from tunnelkit.analyses.face import FACE
from tunnelkit.analyses.lining import LINING
from tunnelkit.analyses.liquefaction import LIQUEFACTION
from tunnelkit.analyses.longitudinal import LONGITUDINAL
from tunnelkit.analyses.ring import RING
from tunnelkit.analyses.site import SITE
from tunnelkit.analyses.support import SUPPORT
from tunnelkit.analyses.train import TRAIN
from tunnelkit.analyses.vibration import VIBRATION
from tunnelkit.analyses.waves import WAVES
from tunnelkit.case import loading, schema

ANALYSES: tuple[Analysis[Any, Any], ...] = (
    SITE,
    LIQUEFACTION,
    RING,
    WAVES,
    LONGITUDINAL,
    SUPPORT,
    FACE,
    DRIVE,
    LINING,
    VIBRATION,
    TRAIN,
)
"""Every analysis, in the order of the report. Each comes after those whose results it reads."""

_TABLES: dict[str, Any] = {analysis.name: (analysis.table | None, None) for analysis in ANALYSES}
Case: type[schema.Case] = create_model("Case", __base__=schema.Case, __module__=__name__, **_TABLES)
Case.ANALYSES = {analysis.name: analysis.table for analysis in ANALYSES}


def load_case(path: str | os.PathLike[str]) -> schema.Case:
    """Read and check a case file, and the files that it names.

    Args:
        path: The case's TOML file. The files that it names are looked for beside it.

    Returns:
        The case, frozen, with every value in m, s, t, kN, kPa and degrees.

    Raises:
        InputError: With every fault that the case has, each by its key.
    """
    return loading.load(Case, path)


def parse_case(
    data: Mapping[str, Any],
    *,
    source: str | os.PathLike[str] = "case",
    files: Mapping[str, bytes] | None = None,
) -> schema.Case:
    """Check a case that is given as nested dicts and lists.

    Args:
        data: The tables, as a case file would hold them.
        source: The file that errors name, and beside which the case's files are looked for.
        files: The content of each file that the case names, by that name. With it the disk is not read.

    Returns:
        The case, as `load_case` gives it.

    Raises:
        InputError: With every fault that the case has, each by its key.
    """
    return loading.parse(Case, data, source, files)
