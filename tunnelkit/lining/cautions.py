"""The warnings that put some of a lining's checks in doubt. Each such check carries the warning's key."""

from tunnelkit.core.result import Caution

SPRINGS = Caution("lining.warning.springs", puts_in_doubt="checks")
"""The ring on springs bends more than the modified method says, so no check of that load case passes."""
MECHANISM = Caution("lining.warning.mechanism", puts_in_doubt="checks")
"""A frame found no equilibrium, so no check of its forces passes."""
STRONG = Caution("lining.warning.strong", puts_in_doubt="checks")
"""The concrete is stronger than the stress block allows for, so no check of a capacity passes."""
RISEN = Caution("lining.warning.risen", puts_in_doubt="checks")
"""A load case's water is higher than liquefaction was assessed with, so its seismic uplift does not pass."""
RELIEVED = Caution("lining.warning.relieved", puts_in_doubt="checks")
"""A check is worse without the surcharge. If it would then fail, it does not pass."""
