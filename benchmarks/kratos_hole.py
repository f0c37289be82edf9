"""Salençon's hole in Mohr-Coulomb rock with ψ = 0, on one mesh, by us and by Kratos. The answer is its
closure.
"""

import json

import numpy as np
from harness import Race

RINGS, SECTORS, STEPS = 82, 30, 10
"""Give 20,000 unknowns."""


def ours(rings=RINGS, sectors=SECTORS):
    from tunnelkit.verification.yielding import emptied, quarter

    mesh, fixed, load = quarter(rings, sectors)
    return lambda: emptied(mesh, fixed, load, steps=STEPS).body.moved @ load / np.abs(load).sum()


def _material(kratos, part):
    """An even stress at rest is the same to Mohr-Coulomb as more cohesion, which spares Kratos a stage."""
    from tunnelkit.verification.yielding import AT_REST, BULK, COHESION, FRICTION, SHEAR

    material = part.CreateNewProperties(1)
    values = {
        "YOUNG_MODULUS": 9 * BULK * SHEAR / (3 * BULK + SHEAR),
        "POISSON_RATIO": (3 * BULK - 2 * SHEAR) / (6 * BULK + 2 * SHEAR),
        "GEO_COHESION": COHESION + AT_REST * np.tan(np.radians(FRICTION)),
        "GEO_FRICTION_ANGLE": FRICTION,
        "GEO_DILATANCY_ANGLE": 0.0,
        "GEO_ENABLE_TENSION_CUT_OFF": False,
        "GEO_DRAINAGE_TYPE": "CONSTANT_PW_FIELD",
        "RETENTION_LAW": "SaturatedLaw",
        **dict.fromkeys(("DENSITY_SOLID", "DENSITY_WATER", "PERMEABILITY_XY"), 0.0),
        **dict.fromkeys(("PERMEABILITY_XX", "PERMEABILITY_YY", "DYNAMIC_VISCOSITY", "BIOT_COEFFICIENT"), 1.0),
        **dict.fromkeys(("BULK_MODULUS_SOLID", "BULK_MODULUS_FLUID"), 1e12),
        "SATURATED_SATURATION": 1.0,
        "POROSITY": 0.3,
    }
    for name, value in values.items():
        material.SetValue(kratos.KratosGlobals.GetVariable(name), value)
    law = kratos.KratosGlobals.GetConstitutiveLaw("GeoMohrCoulombLawPlaneStrain")
    material.SetValue(kratos.CONSTITUTIVE_LAW, law.Clone())
    return material


def theirs(rings=RINGS, sectors=SECTORS):
    import KratosMultiphysics as kratos
    import KratosMultiphysics.GeoMechanicsApplication as geo
    from KratosMultiphysics.python_linear_solver_factory import ConstructSolver

    from tunnelkit.verification.yielding import quarter

    kratos.Logger.GetDefaultOutput().SetSeverity(kratos.Logger.Severity.WARNING)
    mesh, fixed, load = quarter(rings, sectors)
    variable, forces = kratos.KratosGlobals.GetVariable, load.reshape(-1, 2)
    names = (
        "DISPLACEMENT TOTAL_DISPLACEMENT INCREMENTAL_DISPLACEMENT REACTION VELOCITY ACCELERATION POINT_LOAD"
    )
    names += (
        " VOLUME_ACCELERATION WATER_PRESSURE DT_WATER_PRESSURE REACTION_WATER_PRESSURE HYDRAULIC_DISCHARGE"
    )

    def work():
        model = kratos.Model()
        part = model.CreateModelPart("rock", 2)
        for name in names.split():
            part.AddNodalSolutionStepVariable(variable(name))
        for name, value in {
            "DOMAIN_SIZE": 2,
            "VELOCITY_COEFFICIENT": 1.0,
            "DT_PRESSURE_COEFFICIENT": 1.0,
        }.items():
            part.ProcessInfo.SetValue(variable(name), value)
        nodes = [part.CreateNewNode(i, x, y, 0) for i, (x, y) in enumerate(mesh.nodes.tolist(), 1)]
        for name in ("DISPLACEMENT_X", "DISPLACEMENT_Y", "DISPLACEMENT_Z", "WATER_PRESSURE"):
            reaction = "REACTION_" + name.removeprefix("DISPLACEMENT_")
            kratos.VariableUtils().AddDof(variable(name), variable(reaction), part)
        for name, held in (("DISPLACEMENT_X", fixed[:, 0]), ("DISPLACEMENT_Y", fixed[:, 1])):
            for index in np.flatnonzero(held):
                nodes[index].Fix(variable(name))
        kratos.VariableUtils().ApplyFixity(kratos.WATER_PRESSURE, True, part.Nodes)
        material, loaded = _material(kratos, part), np.flatnonzero(forces.any(axis=1)).tolist()
        for number, triangle in enumerate((mesh.triangles + 1).tolist(), 1):
            part.CreateNewElement("SmallStrainUPwDiffOrderElement2D6N", number, triangle, material)
        for index in loaded:
            part.CreateNewCondition("PointLoadCondition2D1N", index + 1, [index + 1], material)
        solver = ConstructSolver(kratos.Parameters('{"solver_type": "LinearSolversApplication.sparse_lu"}'))
        criterion = kratos.ResidualCriteria(1e-3, 1e-9)
        criterion.SetEchoLevel(0)
        options = json.dumps(
            {"quasi_newton_type": "lbfgs", "quasi_newton_restart_interval": 100, "quasi_newton_max_rank": 10}
        )
        strategy = geo.GeoMechanicsQuasiNewtonStrategy(
            part,
            geo.BackwardEulerQuasistaticUPwScheme(),
            criterion,
            kratos.ResidualBasedBlockBuilderAndSolver(solver),
            kratos.Parameters(options),
            100,
            False,
            False,
            False,
        )
        strategy.SetEchoLevel(0)
        strategy.Initialize()
        for step in range(1, STEPS + 1):
            part.CloneTimeStep(step)
            for index in loaded:
                nodes[index].SetSolutionStepValue(
                    variable("POINT_LOAD"), [*(step / STEPS * forces[index]), 0]
                )
            strategy.InitializeSolutionStep()
            strategy.Predict()
            assert strategy.SolveSolutionStep()
            strategy.FinalizeSolutionStep()
        moved = np.array(
            [list(nodes[index].GetSolutionStepValue(kratos.DISPLACEMENT))[:2] for index in loaded]
        )
        return (moved * forces[loaded]).sum() / np.abs(load).sum()

    return work


RACES = [Race("Mohr-Coulomb, 20,000 unknowns: Kratos", ours, theirs, 3, 0.005, repeats=1)]
