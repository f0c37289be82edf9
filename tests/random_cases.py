"""Valid cases from a seed. They are varied and realistic, and each is cheap to run."""

import copy
import math
import random
import warnings
from dataclasses import dataclass, field

from helpers import CASES

from tunnelkit import InputError, parse_case, run
from tunnelkit.runtime.cache import Cache
from tunnelkit.runtime.calls import Sharing

KINDS = (
    *("modal", "lining", "spectrum", "drive", "lining", "support", "record", "lining", "modal", "face"),
    *("vibration", "lining", "strong", "drive", "support", "modal", "face", "lining", "spectrum", "costly"),
)
"""The subject of each seed in turn, so that any twenty seeds in a row have them all."""
COSTLY = ("train", "yielding", "bounds", "suite", "train")
RECORD = "synthetic-record.csv"


def kind_of(seed):
    kind = KINDS[seed % len(KINDS)]
    return COSTLY[seed // len(KINDS) % len(COSTLY)] if kind == "costly" else kind


class Dice(random.Random):
    def between(self, low, high):
        return float(f"{self.uniform(low, high):.3g}")

    def chance(self, share):
        return self.random() < share

    def some(self, share=0.5, **values):
        return {key: value for key, value in values.items() if self.chance(share)}


def _layer(dice, top, thickness, soil):
    """Soil grows stiffer and stronger with depth, with much scatter."""
    depth = top + thickness / 2
    if soil == "clay":
        strength = dice.between(15 + 1.5 * depth, 50 + 5 * depth)
        n = strength / 6.25
        own = {"cohesion": strength, "friction_angle": dice.choice([0, 0, 10]), "fines_percent": 90}
        own |= {"plasticity_index": dice.between(20, 60), "poisson": dice.between(0.4, 0.48)}
        vs, density = 100 * n ** (1 / 3), dice.between(1.5, 1.85)
    elif soil == "rock":
        n, vs, density = 100, dice.between(400, 650), dice.between(2.0, 2.3)
        own = {"cohesion": dice.between(150, 800), "friction_angle": dice.between(25, 40), "poisson": 0.3}
    else:
        n = min(dice.between(3 + 0.3 * depth, 20 + 1.2 * depth) * (1.6 if soil == "gravel" else 1), 60)
        own = {"cohesion": dice.choice([0, 0, 5]), "friction_angle": round(min(20 + math.sqrt(15 * n), 44))}
        own |= {"fines_percent": dice.between(2, 30), "poisson": dice.between(0.28, 0.38)}
        own["d50_mm"] = dice.between(0.1, 0.8) if soil == "sand" else dice.between(3, 15)
        own["d10_mm"] = round(own["d50_mm"] / 6, 3)
        vs, density = 80 * n ** (1 / 3), dice.between(1.75, 2.05)
    hyperbola = {"reference_strain": dice.between(0.0006, 0.002), "max_damping": dice.between(0.15, 0.22)}
    return own | {
        "soil": soil,
        "thickness": thickness,
        "density": density,
        "vs": round(vs * dice.between(0.9, 1.2)),
        "spt_n": round(n),
        "youngs_modulus": round(n * dice.between(700, 2800)),
        "damping": dice.between(0.02, 0.04),
        "curve": "linear" if soil == "rock" else dice.choice(["darendeli", hyperbola, hyperbola]),
    }


def _site(dice, *, small, elastic):
    """The ground and the tunnel. A `small` one keeps a mesh of waves cheap."""
    diameter = dice.between(2, 7 if small else 14)
    cover = round(min(max(diameter * dice.choice([0.6, 1, 1.5, 2.5, 4]), 2.5), 10 if small else 35), 1)
    total = cover + diameter + dice.between(1, 8 if small else 20)
    shares, layers, top = [dice.uniform(1, 4) for _ in range(dice.randint(1, 5))], [], 0
    for share in shares:
        thickness = round(total * share / sum(shares), 1)
        soil = dice.choice(["sand", "sand", "clay", "clay", "gravel", *["rock"] * (top > total / 2)])
        layers.append(_layer(dice, top, thickness, soil))
        top += thickness
    water = dice.choice([0, dice.between(0.5, 4), dice.between(0.5, 4), cover + diameter / 2, top])
    ground = {"layers": layers, "water_table": water, **dice.some(0.3, surcharge=dice.between(5, 30))}
    if elastic or dice.chance(0.6):
        vs = round(max(350, *(layer["vs"] for layer in layers)) * dice.between(1.15, 1.8))
        ground["bedrock"] = {"density": 2.2, "vs": vs, "poisson": 0.33, "damping": 0.01}
    lining = {
        "thickness": round(max(diameter * dice.between(0.04, 0.06), 0.15), 3),
        "youngs_modulus": dice.between(3e7, 3.9e7),
        "rigidity_ratio": dice.choice([1, 0.8, 0.6]),
        "density": 2.6,
    }
    tunnel = {"depth": round(cover + diameter / 2, 2), "outer_diameter": diameter, "lining": lining}
    return {"format": 1, "ground": ground, "tunnel": tunnel}


def _motions(dice, kind):
    """One of each level. The second is the stronger by the measure that it is given in."""
    first, second = {"name": "L1", "level": "1"}, {"name": "L2", "level": dice.choice(["2-I", "2-II"])}
    suite, ratio = {"suite_size": 2, "duration": 20, "seed": dice.randrange(5)}, dice.between(1.5, 5)
    if kind == "modal":
        key, value = dice.choice([("surface_displacement", 0.015), ("velocity_spectrum", 0.2)])
        value *= dice.between(0.5, 1.3)
        both = dice.some(method="cosine") if key == "velocity_spectrum" else {}
        return [first | both | {key: value}, second | both | {key: ratio * value}]
    if kind in ("record", "suite"):
        both = {"record": RECORD} if kind == "record" else {"records": [RECORD]}
        both["applied_at"] = dice.choice(["outcrop", "outcrop", "within"])
        if kind == "record" and dice.chance(0.7):
            both |= dice.choice(
                [{"method": "equivalent_linear"}, {"method": "spectrum", "applied_at": "surface"}]
            )
        peak = dice.between(0.5, 1.2)
        return [first | both | {"scale_to_peak": peak}, second | both | {"scale_to_peak": ratio * peak}]
    both = {"method": "spectrum"} if kind == "spectrum" else suite
    if dice.chance(0.7):
        both |= {"spectrum": "jra", "zone_factor": dice.choice([0.7, 0.85, 1.0])}
        return [first | both, second | both]
    period, shape = [0.05, 0.2, 0.8, 2, 5, 10], [1.2, 2, 2, 0.8, 0.25, 0.08]
    return [
        motion | both | {"spectrum": {"period": period, "acceleration": [scale * x for x in shape]}}
        for motion, scale in ((first, 1), (second, 1.5 * ratio))
    ]


def _joints(dice, thickness):
    count = dice.randint(5, 8)
    joints = {"angles": [round(10 + 360 * i / count, 1) for i in range(count)], "turn_key": dice.chance(0.1)}
    joints |= dice.some(stagger=round(180 / count, 1), gasket_opening=0.004)
    if dice.chance(0.4):
        joints["law"] = "janssen"
    else:
        joints["rotational_stiffness"] = round(dice.between(2e5, 8e5) * thickness**2)
    bolts = {"bolts": 2, "bolt_area": 5.6e-4, "bolt_depth": round(0.6 * thickness, 3), "bolt_grade": "8.8"}
    return joints | bolts | {"ring_bolt_area": 5.6e-4}


def _lining(dice, case, *, jointed):
    tunnel = case["tunnel"]
    diameter, thickness = tunnel["outer_diameter"], tunnel["lining"]["thickness"]
    table = {"code": dice.choice(["allowable", "jsce", "eurocode"]), "diameter_limit": 0.007}
    table |= dice.some(0.8, lateral_ratio=dice.between(0.4, 0.8), subgrade_modulus=dice.between(1e3, 4e4))
    table |= dice.some(0.25, water="combined", earth_pressure="loosening", weight_reaction=True)
    strength, bars = dice.choice([42e3, 48e3]), round(thickness * dice.between(0.004, 0.015), 5)
    if dice.chance(0.15):
        tunnel["lining"] |= {"youngs_modulus": 2.1e8, "density": 7.85}
        tunnel["lining"] |= {"area": thickness / 8, "inertia": thickness**3 / 70}
        table |= {"material": "metal", "allowable_steel": 215e3, "steel_strength": 325e3}
    elif table["code"] == "eurocode" and dice.chance(0.3):
        table |= {"concrete_strength": strength, "residual_strength": 4e3, "service_residual_strength": 4e3}
    else:
        cover = round(min(0.06, thickness / 4), 3)
        table["reinforcement"] = {"inner_steel": bars, "outer_steel": bars, "bar_diameter": 0.019}
        table["reinforcement"] |= {"inner_cover": cover, "outer_cover": cover, **dice.some(shear_steel=0.002)}
        table |= {"concrete_strength": strength, "steel_strength": 345e3, "crack_limit": 2e-4}
        table |= {"allowable_concrete": 16e3, "allowable_steel": 200e3, "allowable_shear": 730}
    if jointed:
        table["joints"] = _joints(dice, thickness)
    if dice.chance(0.3):
        table["load_cases"] = [{"name": "Low water", "water_table": tunnel["depth"] + diameter}]
        table["load_cases"] += [{"name": "Full", "internal_pressure": 50}] * dice.chance(0.3)
    if dice.chance(0.6):
        table["construction"] = {
            "jacks": round(3 * diameter) + 2,
            "jack_thrust": dice.between(100 * diameter, 300 * diameter),
            "shoe_length": 0.45,
            "shoe_depth": round(0.7 * thickness, 3),
            "grout_pressure": round(12 * tunnel["depth"]),
        }
    return table


def _earthquake(dice, case, kind):
    diameter = case["tunnel"]["outer_diameter"]
    case |= {"motions": _motions(dice, kind), "site": {}, "ring": {}}
    case["site"] = dice.some(0.15, period="exact", **{"effective_stress": True} if kind == "suite" else {})
    if dice.chance(0.75):
        case["liquefaction"] = dice.some(edition=2017, profile=dice.choice(["strain", "modulus"]))
    if "bedrock" in case["ground"] and dice.chance(0.8):
        joints = {"ring_width": 1.2, "bolts": round(5 * diameter), "bolt_stiffness": dice.between(1e5, 5e5)}
        springs = dice.choice(["utility_duct", "waterworks", "waterworks_fem", "gas", "takada", "elastic"])
        case["waves"] = {"periods": [0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2.5, 5]}
        case["longitudinal"] = dice.choice([{}, joints, joints | {"opening_limit": 0.005}])
        case["longitudinal"] |= dice.some(springs=springs, amplitude="tunnel_depth", stress_limit=3e4)
    if dice.chance(0.4):
        case["lining"] = _lining(dice, case, jointed=kind == "modal" and dice.chance(0.3))


def _drive(dice, case, *, yields):
    depth, diameter = case["tunnel"]["depth"], case["tunnel"]["outer_diameter"]
    table = {"segments": 32, "volume_loss": dice.between(0.003, 0.015), "settlement_limit": 0.025}
    thrust = round(dice.between(10, 25) * depth * diameter**2)
    table |= dice.some(thrust=thrust, tail_pressure=round(dice.between(9, 15) * depth), base="sliding")
    if dice.chance(0.5):
        left = dice.between(-15, 10)
        building = {"name": "House", "left": left, "right": left + dice.between(8, 25), "height": 9}
        table["buildings"] = [building | {"pressure": 40, **dice.some(structure="frame", foundation_depth=1)}]
    if yields:
        table["soil_model"] = dice.choice(["mohr_coulomb", "small_strain"])
        table |= dice.some(0.3, consolidation={}, wall_friction=0.7)
    elif dice.chance(0.25):
        table["second_tunnel"] = {"offset": round(diameter * dice.between(1.5, 3), 1)}
        case |= dice.some(lining=_lining(dice, case, jointed=False))
    case |= {"drive": table, **dice.some(face={"shield": dice.choice(["slurry", "earth_pressure"])})}


def _vibration(dice, case):
    load = {"kind": dice.choice(["harmonic", "harmonic", "point", "pulse"]), "amplitude": dice.between(1, 20)}
    table = {"load": load, "receivers": [{"offset": 0}, {"offset": dice.between(3, 12)}]}
    if load["kind"] == "pulse":
        load["duration"], table["highest_frequency"] = 0.1, 8
    else:
        load["frequency"] = dice.between(4, 14)
    case["vibration"] = table | dice.some(
        0.3 * (load["kind"] != "point"), slab={"mass": 3, "frequency": dice.between(6, 15)}
    )


def _train(dice, case):
    table = {"speed": dice.between(10, 30), "rail": dice.choice(["fra_6", "fra_5", "fra_4"])}
    table |= dice.choice([{"method": "pipe_in_pipe", "highest_frequency": 31.5}, {"highest_frequency": 8}])
    table["track"] = {"form": dice.choice(["direct", "ballast", "slab"])}
    table["receivers"] = [{"offset": dice.between(0, 12), **dice.some(building="timber")}]
    case["train"] = table | {"limits": {"criteria": dice.choice(["homes", "institutions", "VC-A"])}}


def make_case(seed):
    """The tables of a case. Its record is among the example cases."""
    dice, kind = Dice(seed), kind_of(seed)
    case = _site(dice, small=kind in ("vibration", "train"), elastic=kind == "strong")
    pressure = round(case["tunnel"]["depth"] * dice.between(5, 16))
    if kind == "lining":
        case["lining"] = _lining(dice, case, jointed=dice.chance(0.6))
    elif kind in ("drive", "yielding"):
        _drive(dice, case, yields=kind == "yielding")
    elif kind in ("support", "bounds"):
        case["support"] = {"pressure": pressure, "limit_analysis": kind == "bounds"}
        case["support"] |= dice.some(0.3, water=dice.choice(["separate", "combined"]))
    elif kind == "face":
        case["face"] = dice.some(shield="slurry", pressure=pressure, tolerance=15)
    elif kind == "vibration":
        _vibration(dice, case)
    elif kind == "train":
        _train(dice, case)
    else:
        _earthquake(dice, case, kind)
    return case


# The checks

SLACK = 0.02
"""A value may fall by this share before it counts, since meshes and iterations are no more exact."""


@dataclass
class Examined:
    """What one seed showed. An ordering that is `explained` failed for a reason that the results state."""

    runs: int = 0
    orderings: int = 0
    refused: list[str] = field(default_factory=list)
    explained: list[tuple[str, str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def _stronger(case):
    """Only Level 1 is raised, so that the other motion's solves are used again."""
    motion = case["motions"][0]
    if isinstance(table := motion.get("spectrum"), dict):
        table["acceleration"] = [1.4 * x for x in table["acceleration"]]
    for key in {"surface_displacement", "velocity_spectrum", "scale_to_peak", "zone_factor"} & set(motion):
        motion[key] *= 1.4


def _surcharge(case):
    case["ground"]["surcharge"] = case["ground"].get("surcharge", 0) + 30


def _volume_loss(case):
    case["drive"]["volume_loss"] *= 2


def _jack(case):
    case["lining"]["construction"]["jack_thrust"] *= 1.5


def _rail(case):
    case["train"]["rail"] = "fra_2"


def _load(case):
    case["vibration"]["load"]["amplitude"] *= 2


def _allowable(case):
    for key in {"allowable_concrete", "allowable_steel", "allowable_shear"} & set(case["lining"]):
        case["lining"][key] *= 0.8


def changes(case):
    """The ways to make this case harder, by name."""
    lining = case.get("lining", {})
    applies = {
        "a stronger motion": ("motions" in case, _stronger),
        "more surcharge": (not {"motions", "vibration", "train"} & set(case), _surcharge),
        "more volume loss": ("drive" in case, _volume_loss),
        "a larger thrust of a jack": ("construction" in lining, _jack),
        "a rougher rail": ("train" in case, _rail),
        "a larger vibration load": ("vibration" in case, _load),
        "a lower allowable": ("allowable_steel" in lining, _allowable),
    }
    return {name: change for name, (can, change) in applies.items() if can}


def demands_of_motion(results, name):
    """One motion's design values, each of which is worse when it is greater."""
    site = results.site[name]
    found = {f"site.{key}": getattr(site, key) for key in ("surface_displacement", "tunnel_displacement")}
    for key in ("max_moment", "max_axial", "max_shear", "max_diameter_change"):
        found[f"ring.{key}"] = float(getattr(results.ring[name].design_values, key))
    if results.liquefaction and (design := results.liquefaction[name].design).depth.size:
        found["liquefaction.safety_factor"] = 1 / design.safety_factor.min()
        found["liquefaction.potential_index"] = design.potential_index
    for key in ("max_compression", "max_tension", "max_moment", "max_shear", "joint_opening"):
        if results.longitudinal:
            found[f"longitudinal.{key}"] = getattr(results.longitudinal[name].design, key)
    for check in results.lining.checks if results.lining else ():
        if check.motion == name and check.name in ("uplift", "diameter_change", "joint_opening"):
            key = f"lining.{check.name}"
            found[key] = max(found.get(key, 0), check.utilisation)
    return found


def demands(results):
    """Each finding's utilisation, or its value if it has no limit."""
    found = {}
    for x in results.findings:
        if x.value is not None:
            found[x.key] = x.load if x.limit is not None else 1 / x.value if x.least else x.value
        if x.key == "drive.heave":
            # A tenth of a millimetre is nothing, however large a share of the heave it is.
            found[x.key] = max(x.value, 1e-4 / SLACK) / x.limit
    return found


def _fallen(before, after):
    for key, value in before.items():
        if value is not None and after.get(key) is not None:
            yield key, value, after[key], after[key] < value - SLACK * abs(value) - 1e-9


def _says(results, key, field, name):
    """The notices whose keys begin so, and that name this value."""
    cautions = (x for x in results.warnings if x.key.startswith(key))
    return [x.key for x in cautions if not field or name in str(x.values[field]).split(", ")]


def _reason(change, key, results):
    """The key of the notice with which the harder case explains why a value fell, or None."""
    analysis, name = key.split(".")
    found = []
    if change == "Level 2":
        name = name.replace("max_", "ring_") if analysis == "ring" else name
        # That one only says that the program knows of no reason.
        found = [x for x in _says(results, "site.warning.kinder", "values", name) if not x.endswith("weaker")]
    elif change == "more surcharge" and analysis == "lining":
        found = _says(results, "lining.warning.relieved", "checks", name)
    elif change == "more surcharge" and key == "drive.heave":
        found = _says(results, "drive.warning.held_down", None, name)
    elif change == "more surcharge" and key == "support.blow_out":
        found = _says(results, "support.warning.held_down", None, name)
    elif change == "a stronger motion" and analysis == "ring":
        found = _says(results, "ring.warning.partly_liquefied", None, name)
    return found[0] if found else None


def _compare(found, change, before, after, results):
    for key, was, now, fell in _fallen(before, after):
        found.orderings += 1
        if fell and (reason := _reason(change, key, results)):
            found.explained.append((change, reason))
        elif fell:
            found.faults.append(f"{change}: {key} falls from {was:.4g} to {now:.4g}")


def _run(found, tables):
    found.runs += 1
    try:
        results = run(parse_case(tables, source=CASES / "random.toml"))
    except InputError as error:
        found.refused.append(str(error))
        return None
    for language in ("en", "ja"):
        results.to_json(language)
    return results


def examine(seed):
    """Run a seed's case, and then again with each change that makes it harder. A crash is raised."""
    found, case = Examined(), make_case(seed)
    with Sharing(Cache()).used(), warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        if not (first := _run(found, case)):
            return found
        if "motions" in case:
            _compare(found, "Level 2", *(demands_of_motion(first, x) for x in ("L1", "L2")), first)
        for name, change in changes(case).items():
            change(harder := copy.deepcopy(case))
            if not (second := _run(found, harder)):
                continue
            _compare(found, name, demands(first), demands(second), second)
            if change is _stronger:
                _compare(found, name, *(demands_of_motion(x, "L1") for x in (first, second)), second)
    return found
