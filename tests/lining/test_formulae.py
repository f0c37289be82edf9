from dataclasses import replace

import numpy as np
import pytest

from tunnelkit import lining
from tunnelkit.lining import cracks, shear
from tunnelkit.lining.factors import CODES
from tunnelkit.verification.loads import LOADS
from tunnelkit.verification.segments import CAPACITY, SECTION


def test_the_own_weight_in_the_itas_example():
    """As we recall its figures: δ = 0.1637 mm, and 6.52 kN·m and 278.0 kN at the crown."""
    given = {"radius": 1.6125, "earth": 183.6, "water": 0, "weight": 3.25, "lateral_ratio": 0}
    loads = replace(LOADS, **given, lateral_water=(157.68, 202.83))
    free, retained = (
        lining.conventional_forces(
            loads=loads, bending_stiffness=33e6 * 0.125**3 / 12, subgrade_modulus=2e4, weight_reaction=flag
        )
        for flag in (False, True)
    )
    assert (1000 * free.deflection, free.moment[0], free.axial[0]) == pytest.approx(
        (0.1637, 6.52, 278.0), rel=0.003
    )
    assert retained.moment[0] < 0.8 * free.moment[0]


@pytest.mark.parametrize(
    ("axial", "stirrups"), [(-200, 0), (0, 0), (900, 0), (4000, 0), (0, 0.006), (0, 0.06)]
)
def test_eurocodes_shear_against_structuralcodes(axial, stirrups):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004", reason="a peer: uv sync --group peers")
    factors = {"concrete_factor": 1.5, "member_factor": 1, "steel_factor": 1.15}
    capacity = replace(CAPACITY, section=replace(SECTION, shear_steel=stirrups), **factors)
    plain = ec2.VRdc(fck=42, d=290, Asl=3000, bw=1000, NEd=1000 * axial, Ac=350e3, fcd=28)
    tied = ec2.VRds(Asw=1e5 * stirrups, s=100, z=261, theta=45, fyk=345)
    struts = ec2.VRdmax(bw=1000, z=261, fck=42, theta=45, NEd=0, Ac=350e3, fcd=28)
    found = shear.eurocode_shear(capacity, CODES["eurocode"], np.ones(1), np.array([axial]))
    assert 1000 * found["resisted"] == pytest.approx(max(plain, min(tied, struts)))


@pytest.mark.parametrize("moment", [90.0, 220.0])
def test_eurocodes_crack_against_structuralcodes(moment):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004", reason="a peer: uv sync --group peers")
    found = {
        name: float(x[0])
        for name, x in cracks.eurocode_crack(
            SECTION, 42e3, 34e6, np.array([moment]), np.array([300.0])
        ).items()
    }
    ratio = 3000 / (1000 * ec2.hc_eff(h=350, d=290, x=1000 * found["neutral"]))
    strain = ec2.eps_sm_eps_cm(found["stress"] / 1000, 200 / 34, ratio, 0.4, ec2.fctm(42), 2e5)
    assert 1000 * found["width"] == pytest.approx(ec2.wk(ec2.sr_max_close(49, 22, ratio, 0.8, 0.5), strain))
