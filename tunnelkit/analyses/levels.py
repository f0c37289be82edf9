"""Saying so, with the reason, where a Level 2 motion gives a kinder design value than a Level 1 motion."""

from collections.abc import Iterator, Mapping
from itertools import product

from tunnelkit.case.schema import Case
from tunnelkit.core.result import Caution
from tunnelkit.seismic.nonlinear.response import NonlinearSite
from tunnelkit.seismic.site.response import SiteResponse

KINDER = 0.99
"""Level 2 counts as the kinder below this share of Level 1's value."""
SOFTENED = 1.1
"""The ground counts as softened if its period is so many times longer."""


def _reason(weak: SiteResponse, strong: SiteResponse) -> str:
    if not strong.holds:
        return "beyond"
    if isinstance(strong, NonlinearSite) and strong.slips:
        return "shielded"
    if strong.method != weak.method:
        return "methods"
    return "softened" if strong.exact_period > SOFTENED * weak.exact_period else "weaker"


def kinder_warnings(
    case: Case,
    sites: Mapping[str, SiteResponse],
    demands: Mapping[str, Mapping[str, float | None]],
    known: Mapping[tuple[str, str], str] | None = None,
) -> Iterator[Caution]:
    """Warn where a Level 2 motion gives a kinder result than a Level 1 motion.

    `demands` holds each motion's values by name, and the greater is the worse.

    `known` has the reason for a pair of motions, Level 1's first, where it does not lie in the ground's
    response.
    """
    first, second = ([x.name for x in case.motions if x.level in each] for each in (["1"], ["2-I", "2-II"]))
    for weak, strong in product(first, second):
        names = [
            name
            for name, value in demands[strong].items()
            if value is not None and value < KINDER * (demands[weak][name] or 0)
        ]
        if names:
            reason = (known or {}).get((weak, strong)) or _reason(sites[weak], sites[strong])
            values = {"values": ", ".join(names), "weak": weak, "strong": strong}
            yield Caution(f"site.warning.kinder_{reason}", values)
