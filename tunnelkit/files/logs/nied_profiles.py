"""The soil profiles of NIED's stations, rewritten line for line as the tables that they stand for."""

import re
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.sheet import plain

_KIK_NET = r"^ *No +Thickness +Depth +Vp +Vs *\n *\(m\) +\(m\) +\(m/s\) +\(m/s\) *$".replace(" ", r"[^\S\n]")
_K_NET = r"N-?\s?Value\s.*Velocity.*\sDensity\s.*Soil Column"
_NUMBER = r"\d+(?:\.\d+)?"
_READING = rf"(?:\s+({_NUMBER}|-+)(?=\s|$))"
_METRE = rf"\s*(\d+) ?m{_READING * 4}"
_STRATUM = rf"\s*({_NUMBER}) ?m? *-+ *({_NUMBER}) ?m\s+(\S.*)"


def kik_net_table(text: str) -> str | None:
    """A KiK-net profile rewritten as CSV, or None for any other text.

    Its heading is parted by spaces, and its rows by commas.
    """
    if not (found := re.search(_KIK_NET, text[:2000], re.MULTILINE | re.IGNORECASE)):
        return None
    # Its depths are those of the layers' bottoms.
    return f"{text[: found.start()]}No,Thickness,Bottom,Vp,Vs\n{text[found.end() :]}"


def k_net_table(text: str, path: Path) -> str | None:
    """A K-NET profile rewritten as a table with tabs, or None for any other text.

    It lists N, Vp, Vs and the density at each metre, and beside them the strata.
    """
    if not (found := re.search(_K_NET, text[:2000], re.IGNORECASE)):
        return None
    first = text.count("\n", 0, found.end())
    rows = [""] * first + ["test depth\tN\tVp\tVs\tdensity\ttop\tbottom\tsoil"]
    for number, line in enumerate(map(plain, text.split("\n")[first + 1 :]), first + 2):
        metre = re.match(_METRE, line)
        rest = line[metre.end() :] if metre else line
        stratum = re.fullmatch(_STRATUM, rest)
        if not stratum and not re.fullmatch(r"[-=\s]*|(\s*(\([^()]*\)|[PS]))+", rest):
            raise InputError(
                f'{path}, line {number}: is a K-NET soil profile, but "{one_line(line)[:60]}" is not a depth'
                " with N, Vp, Vs and the density, or a stratum such as 0m - 1.5m Sand. Save it as a table"
                " in CSV, with those headings"
            )
        cells = [*(metre.groups() if metre else [""] * 5), *(stratum.groups() if stratum else [""] * 3)]
        rows.append("\t".join(" ".join(cell.split()) for cell in cells))
    return "\n".join(rows) + "\n"
