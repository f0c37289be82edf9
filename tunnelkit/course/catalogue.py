"""The papers' claims: what `tunnelkit verify` computes again."""

from types import ModuleType

from tunnelkit.course.guideline import claims as guideline
from tunnelkit.course.miyakawa import claims as miyakawa
from tunnelkit.course.nishimura import claims as nishimura
from tunnelkit.course.shiba_okamoto import claims as shiba_okamoto
from tunnelkit.course.tamura import claims as tamura
from tunnelkit.course.walkthrough import claims as walkthrough

CLAIMANTS: tuple[ModuleType, ...] = (shiba_okamoto, nishimura, guideline, walkthrough, miyakawa, tamura)
"""The modules that make claims. Each has a claims.toml beside it, and a function for each claim there."""
