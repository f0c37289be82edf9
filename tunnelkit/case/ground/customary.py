"""What is taken where a log is silent: customary correlations with N, and cautious values for each class."""

import re
from collections.abc import Iterator
from typing import Any

from tunnelkit.files.logs.soil_names import is_crushed, is_peat
from tunnelkit.ground import vs_from_spt
from tunnelkit.ground.shear_strength import COHESION_PER_BLOW, LEAST_N, friction_from_spt

REFUSAL = 50.0
FIRM_VS = 300.0
FIRM_N = {"clay": 25.0, "sand": 50.0, "gravel": 50.0, "rock": 50.0}
"""The blow counts at which the rule for Vs reaches about FIRM_VS."""
TEST_REACH = 2.5
"""The distance above and below it, in m, over which one SPT speaks for the ground."""
UNTESTED_N = {"clay": 2.0, "sand": 5.0, "gravel": 10.0}
LOOSEST_N = {"sand": 2.0, "gravel": 5.0}
"""The least N that an untested soil takes from a test in a finer soil. It is our own judgement."""
SOFTEST_VS = 50.0
"""The bridge code's Vs at N = 0, in m/s."""
MODULUS_PER_BLOW = 700.0
ROCK_COHESION, ROCK_FRICTION_ANGLE = 50.0, 30.0
PEAT_DENSITY = 1.2
DEFAULTS: dict[str, dict[str, Any]] = {
    "clay": {"density": 1.6, "poisson": 0.45, "friction_angle": 0.0, "plasticity_index": 30.0},
    "sand": {"density": 1.8, "poisson": 0.3, "cohesion": 0.0, "fines_percent": 5.0, "d50_mm": 0.3},
    "gravel": {
        "density": 2.0,
        "poisson": 0.3,
        "cohesion": 0.0,
        "fines_percent": 5.0,
        "d50_mm": 10.0,
        "d10_mm": 0.3,
    },
    "rock": {
        "density": 2.1,
        "poisson": 0.3,
        "vs": FIRM_VS,
        "youngs_modulus": MODULUS_PER_BLOW * REFUSAL,
        "curve": "linear",
    },
}
"""The values that are assumed for each class of soil.

The gradings give the least resistance to liquefaction of any that is assessed.
"""
ALWAYS = {"damping": 0.02, "curve": "darendeli"}
BEDROCK = {"density": 2.0, "vs": FIRM_VS, "poisson": 0.3, "damping": 0.02}
"""What is put under a log that stops short of its bedrock."""
_DESCRIBED_N = {
    "clay": {"very soft": 1.0, "soft": 3.0, "firm": 6.0, "stiff": 12.0, "very stiff": 24.0, "hard": 24.0},
    "sand": {"very loose": 2.0, "loose": 4.0, "medium dense": 10.0, "dense": 30.0, "very dense": 45.0},
}
"""An N near the weak end of what each word means in a British log. None of them makes a bedrock."""
_JAPANESE_STATES = {"緩い": "loose", "ゆるい": "loose", "密な": "dense", "密実": "dense", "硬い": "stiff"}
_JAPANESE_STATES |= {"軟らかい": "soft", "軟かい": "soft", "柔らかい": "soft", "軟弱": "soft"}


def state_words(name: str) -> list[str]:
    """The words of consistency or density in a description's first sentence, in English."""
    sentence = re.split(r"\.\s|\bwith\b", name[:500].lower())[0]
    sentence = re.sub(r"\b(med\w*|mod\w*)[ .-]+dense", "medium dense", sentence).replace("very-", "very ")
    words = re.findall(r"\b(?:very |medium )?(?:soft|firm|stiff|hard|loose|dense)\b", sentence)
    for very, stem in re.findall(f"(非常に|極めて|ごく)?({'|'.join(_JAPANESE_STATES)})", sentence):
        words.append(f"very {_JAPANESE_STATES[stem]}" if very else _JAPANESE_STATES[stem])
    if "中位" in sentence:
        words += ["medium dense", "firm"]
    return [word for word in words if any(word in counts for counts in _DESCRIBED_N.values())]


def described_n(soil: str, name: str) -> float | None:
    """The N of the weakest word in the name that describes the soil's state, or None if it has none."""
    counts = _DESCRIBED_N["clay" if soil == "clay" else "sand"]
    return min((counts[word] for word in state_words(name) if word in counts), default=None)


def from_blows(soil: str, n: float) -> Iterator[tuple[str, float]]:
    """The values that follow from a blow count, each with its key.

    The rules start at N = 1, and below that Vs falls in a straight line to its value at N = 0.
    """
    vs = float(vs_from_spt(spt_n=max(n, 1), soil="gravel" if soil == "rock" else soil))
    yield "vs", vs if n >= 1 else SOFTEST_VS + n * (vs - SOFTEST_VS)
    yield "youngs_modulus", MODULUS_PER_BLOW * max(n, LEAST_N)
    if soil == "clay":
        yield "cohesion", COHESION_PER_BLOW * max(n, LEAST_N)
    elif soil != "rock":
        yield "friction_angle", friction_from_spt(n)


def rock_strength(name: str, n: float | None) -> dict[str, float]:
    """The strength of rock as a heavily jointed mass.

    Rock that a sampler goes into, or that is crushed, has no cohesion.
    """
    blows = REFUSAL if n is None else n
    return {
        "cohesion": ROCK_COHESION if blows >= REFUSAL and not is_crushed(name) else 0.0,
        "friction_angle": min(ROCK_FRICTION_ANGLE, friction_from_spt(blows)),
    }


def class_defaults(soil: str, name: str) -> dict[str, Any]:
    return ALWAYS | DEFAULTS[soil] | ({"density": PEAT_DENSITY} if soil == "clay" and is_peat(name) else {})
