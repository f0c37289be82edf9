"""OpenSees' answer for two staggered rings of beams, on ground springs that take no tension.

As a program it reads a model as JSON and writes the greatest forces. The nodes are 2° apart.
"""

import json
import sys

import numpy as np

STEP = 2


def solve(model):
    import openseespy.opensees as ops

    radius, angles = model["radius"], range(0, 360, STEP)
    arc = radius * np.radians(STEP)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial("Elastic", 1, 0.0, 0.0, model["subgrade"] * arc)
    ops.uniaxialMaterial("Elastic", 2, model["negative"], 0.0, model["positive"])
    ops.uniaxialMaterial("Elastic", 3, model["tie"])
    ops.uniaxialMaterial("Elastic", 4, 1e-3)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for ring, joints in enumerate(model["joints"], start=1):
        for angle in angles:
            sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
            tag = 1000 * ring + angle
            for offset in (0, 10000, *[20000] * (angle in joints)):
                ops.node(tag + offset, radius * sin, radius * cos)
            ops.fix(tag + 10000, 1, 1, 1)
            axes = ("-orient", sin, cos, 0, -cos, sin, 0)
            ops.element("zeroLength", tag + 10000, tag, tag + 10000, "-mat", 1, 4, "-dir", 1, 2, *axes)
            if angle in joints:
                ops.equalDOF(tag, tag + 20000, 1, 2)
                ops.element("zeroLength", tag + 20000, tag + 20000, tag, "-mat", 2, "-dir", 3)
            side = np.interp(cos, [-1, 1], [model["bottom"], model["top"]])
            down = model["vertical"] * cos + model["weight"] * (1 + np.pi * min(cos, 0))
            ops.load(tag, -side * sin * arc, -down * arc, 0.0)
        for angle in angles:
            tag = 1000 * ring + angle
            ends = (tag + 20000 * (angle in joints), 1000 * ring + (angle + STEP) % 360)
            ops.element("elasticBeamColumn", tag, *ends, model["EA"], 1.0, model["EI"], 1)
    for angle in range(0, 360, 360 // model["ties"]):
        ops.element("zeroLength", 50000 + angle, 1000 + angle, 2000 + angle, "-mat", 3, 3, "-dir", 1, 2)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1e-3, 100)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise ArithmeticError("OpenSees did not converge")
    tags = [(ring, angle) for ring in (1, 2) for angle in angles]
    forces = np.abs([ops.eleResponse(1000 * ring + angle, "localForce")[:3] for ring, angle in tags])
    jointed = [angle in model["joints"][ring - 1] for ring, angle in tags]
    return {"axial": forces[:, 0].max(), "moment": forces[:, 2].max(), "joint": forces[jointed, 2].max()}


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
