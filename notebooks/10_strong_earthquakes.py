# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Strong earthquakes
#
# The seismic guideline for shield tunnels and shafts prefers a response analysis, and allows its simple
# methods in place of one. This lesson shows why those methods fail under Level 2, and what a design takes
# then. It follows the lessons on the free field and on liquefaction. The soil model is put together from Iwan
# (1967), Phillips and Hashash (2009), and Yee, Stewart and Tokimatsu (2013).
#
# **Aims.** You will build a soil that has a strength, and step a column of it through an earthquake. You will
# learn how a weak layer acts as a fuse, why a low strength is not the safe side, and why a failed layer is
# reported as a slip.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
cohesion = 25.0  # kPa, of the weak clay
scale = 1.0  # times the Level 2 type II spectrum

# %%
import numpy as np

from tunnelkit import seismic
from tunnelkit.course.guideline import strong_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.course.guideline.teaching_site import (
    TUNNEL,
    banded_ground,
    banded_response,
    standard_response,
    strong_record,
)
from tunnelkit.reporting import check_parameters
from tunnelkit.seismic.nonlinear.damping import viscosity
from tunnelkit.seismic.nonlinear.soil import Loops

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A made-up site has 8 m of sand on 2 m of weak clay, on 20 m of dense gravel, on rock. A tunnel runs in the
# gravel from 17 to 23 m. We want to know how far its crown moves past its invert in a Level 2 earthquake,
# which is strong enough to make the soil fail.
#
# The lesson on the free field described a soil by a hyperbolic curve. With the shear strain $\gamma$, the
# initial shear modulus $G_0$ (kPa) and the reference strain $\gamma_r$, its shear stress $\tau$ (kPa) is
#
# $$\tau = \frac{G_0\gamma}{1 + \gamma/\gamma_r}$$
#
# Such a curve is fitted to tests at small strain. At large strain its stress tends to $G_0\gamma_r$, a
# strength that nobody chose. The soil's real strength is $S = c + \sigma'_v\tan\phi$ (kPa), from its cohesion
# $c$ (kPa), its angle of friction $\phi$ and the effective vertical stress $\sigma'_v$ (kPa). Compare the
# two:

# %%
ground = banded_ground(cohesion)
for layer, depth in zip(ground.layers, (6, 9, 20), strict=True):
    implied = layer.density * layer.vs**2 * layer.curve.reference_strain
    real = layer.cohesion + ground.effective_stress(depth) * np.tan(np.radians(layer.friction_angle))
    print(f"{layer.name:7} at {depth:2} m: the curve carries {implied:3.0f} kPa, the soil {real:3.0f} kPa")

# %% [markdown]
# The curves make the sand the weakest layer, when in truth the clay is. An analysis on the curves alone would
# let the wrong layer fail.

# %% [markdown]
# ## A soil with a strength
#
# **Step 1: first loading.** The stress on first loading is called the *backbone*. Keep the curve where its
# tests hold, up to a strain $\gamma_1$ and a stress $\tau_1$. We stop at a strain of 0.1 %, or at $0.3S$ if
# that comes first. The curve's slope there is $G_t = G_0/(1 + \gamma_1/\gamma_r)^2$ (kPa). From that point,
# follow a second hyperbola in the further strain $d = \gamma - \gamma_1$:
#
# $$\tau = \tau_1 + \frac{G_td}{1 + G_td/(S - \tau_1)}$$
#
# For small $d$ this is $\tau_1 + G_td$, so the backbone has no kink. For large $d$ the fraction tends to
# $S - \tau_1$, so the stress tends to $S$.
#
# **Step 2: unloading.** An earthquake reverses the strain many times, and the soil must remember where it has
# been. Picture it as thirty springs side by side, each in series with a slider. Spring $j$ has the stiffness
# $k_j$ (kPa), and its slider slips when the spring's own strain $e_j$ reaches $\pm\gamma_j$. For each small
# change of strain $\Delta\gamma$,
#
# $$e_j \leftarrow \min\left(\gamma_j, \max(-\gamma_j, e_j + \Delta\gamma)\right), \qquad \tau_s =
# \sum_jk_je_j$$
#
# On first loading, the slope of the springs' stress $\tau_s$ is the sum of the $k_j$ that have not yet
# slipped. So they follow the backbone if each $k_j$ is the drop in its slope at $\gamma_j$. On a reversal
# every slider sticks again, so the soil unloads stiffly and traces a loop.
#
# **Step 3: the right damping.** The area $\Delta W$ (kPa) of a loop is the energy lost in a cycle. If the
# loop's tip is at $(\gamma_m, \tau_m)$, the energy stored there is $W = \tau_m\gamma_m/2$, and the damping
# ratio is $h = \Delta W/4\pi W$. At large strain the springs' loop is far too fat: its damping $h_s$ is well
# above the $h_c$ that the soil's curve asks for, which is $0.2(1 - G/G_0)$ here. The straight line to the tip
# has the same peak stress and no area. So a blend of the two keeps the strength, and has just the share $F$
# of the area:
#
# $$\tau = F\tau_s + (1 - F)\frac{\tau_m}{\gamma_m}\gamma, \qquad F = \min\left(1, \frac{h_c}{h_s}\right)$$
#
# In an earthquake, $\gamma_m$ is the greatest strain so far.
#
# ### Work it
#
# The cell loads the clay to a strain of 1 %, and takes it once round a loop. The library's solver is
# [soil.py](../tunnelkit/seismic/nonlinear/soil.py).

# %% tags=["worked"]
G0, reference, tip = 1.8 * 130**2, 0.002, 0.01
tau_1 = min(0.3 * cohesion, G0 * 0.001 / (1 + 0.001 / reference))  # step 1
gamma_1 = tau_1 / (G0 - tau_1 / reference)
slips_at = np.geomspace(1e-6, 0.3, 30)
rise = G0 / (1 + gamma_1 / reference) ** 2 * np.maximum(slips_at - gamma_1, 0)
on_curve = np.minimum(G0 * slips_at / (1 + slips_at / reference), tau_1)
backbone = on_curve + rise / (1 + rise / (cohesion - tau_1))
stiffness = -np.diff(np.diff(backbone, prepend=0) / np.diff(slips_at, prepend=0), append=0)  # step 2
strain, held, springs = tip * np.cos(np.linspace(0, 2 * np.pi, 201)), np.zeros(30), []
for change in np.diff(strain, prepend=0):
    held = np.clip(held + change, -slips_at, slips_at)
    springs.append(stiffness @ held)
h_s = np.trapezoid(springs, strain) / (2 * np.pi * springs[0] * tip)  # step 3
F = min(1, 0.2 * (1 - 1 / (1 + tip / reference)) / h_s)
stress = F * np.array(springs) + (1 - F) * springs[0] / tip * strain

library = plots.clay_stress(cohesion, strain)
print(f"the springs alone have a damping of {h_s:.2f}, so F = {F:.2f}")
print(f"at the tip the stress is {stress[0]:.1f} kPa here, {library[0]:.1f} in the library")
assert np.allclose(stress, library, atol=0.02 * stress[0])  # all round the loop

# %% [markdown]
# The figure takes the sand round a large loop and a small one. The small loop stays near the curve, and the
# large one heads for the strength. Lower the strength, and the backbone leaves the curve sooner and passes
# below it.

# %%
widgets.soil()

# %% [markdown]
# ## Stepping through the earthquake
#
# Soil that remembers its past cannot be solved one frequency at a time, so we follow it in time.
#
# **Step 1: masses.** Take a column of ground with an area of 1 m², and cut it into sublayers of thickness
# $H_i$ (m) and density $\rho_i$ (t/m³). Put a node on each boundary, so that node $i$ is the top of sublayer
# $i$. Give each node half of the mass on either side, $m_i = (\rho_{i-1}H_{i-1} + \rho_iH_i)/2$ (t/m²).
#
# **Step 2: equilibrium.** Count a sublayer's strain as positive when its top has moved past its foot. Its
# stress then drags the node below forward, and holds the node above back. Over a time step $\Delta t$ (s),
# Newton's law changes each node's velocity $v_i$ (m/s), and the new velocities change the strains:
#
# $$\Delta v_i = \frac{\tau_{i-1} - \tau_i}{m_i}\Delta t, \qquad \Delta\gamma_i = \frac{v_i -
# v_{i+1}}{H_i}\Delta t$$
#
# The soil model turns each $\Delta\gamma_i$ into a new stress, and the next step can begin. News travels one
# sublayer in a step, so the scheme is stable only if a shear wave, at the speed $V_s$ (m/s), travels no
# further: $\Delta t < H_i/V_s$.
#
# **Step 3: the rock.** The rock holds a rising wave with the velocity $v_\uparrow$ and a falling one with
# $v_\downarrow$. As the lesson on the free field showed, their stress is the rock's impedance $Z = \rho V_s$
# (kPa·s/m) times their difference. The lowest node has the velocity $v_b = v_\uparrow + v_\downarrow$, and an
# outcrop would have $v_o = 2v_\uparrow$. So the rock drives that node with the stress
#
# $$Z(v_\uparrow - v_\downarrow) = Z(v_o - v_b)$$
#
# This is a dashpot between the node and the outcrop's record. It brings the earthquake in, and lets the
# falling wave out. We evaluate it with the new velocity, which keeps it stable. If $v_b^*$ is the velocity
# after step 2, then $v_b = (v_b^* + bv_o)/(1 + b)$, with $b = Z\Delta t/m_b$.
#
# **Step 4: damping at small strain.** Small loops have almost no area, but real soil still has about 2 % of
# damping. A small viscous stress supplies it. It is a matrix, from
# [damping.py](../tunnelkit/seismic/nonlinear/damping.py), times the rates of strain. We scale it down as the
# soil softens, or a failed layer could carry more than its strength.
#
# ### Work it
#
# The record is a synthetic one of Level 2 type II. `Loops` is the soil of the first worked cell, for every
# sublayer at once. The library's solver is [stepping.py](../tunnelkit/seismic/nonlinear/stepping.py).

# %% tags=["worked"]
record, trial = strong_record(scale), banded_response(cohesion, scale).trials[0]
H, density, G0 = trial.column.thickness, trial.column.density, trial.column.initial_modulus
soil, viscous = Loops(trial.springs, np.arange(len(H))), viscosity(trial.column)
mass = (np.append(0, density * H) + np.append(density * H, 0)) / 2  # step 1
dt = 0.8 * np.min(H / np.sqrt(G0 / density))
acceleration = np.interp(np.arange(0, record.duration, dt), record.time, record.acceleration)
b = ground.bedrock.density * ground.bedrock.vs * dt / mass[-1]
velocity, stress, moved = np.zeros(len(mass)), np.zeros(len(H)), 0
for outcrop_velocity in np.cumsum(acceleration) * dt:
    velocity += (np.append(0, stress) - np.append(stress, 0)) / mass * dt  # step 2
    velocity[-1] = (velocity[-1] + b * outcrop_velocity) / (1 + b)  # step 3
    rate = (velocity[:-1] - velocity[1:]) / H
    softened = np.sqrt(soil.peak_stress / soil.peak_strain / G0)  # √(G/G0)
    stress = soil.stress(rate * dt) + softened * (viscous @ (softened * rate))  # step 4
    soil.refresh()  # F, for the greatest strain so far
    moved = max(moved, abs(H @ soil.strain))

print(f"the surface moves {moved:.2f} m here, {trial.surface_displacement:.2f} in the library")
# The library fills in the record more smoothly between its samples, and centres the dashpot in the step.
assert np.isclose(moved, trial.surface_displacement, rtol=0.03)

# %% [markdown]
# ## A weak layer is a fuse
#
# Add up step 2 for all the nodes above a plane in the clay. The stresses between them cancel, and only the
# stress on that plane is left to accelerate their whole mass $m$ (t/m²). That stress cannot exceed the clay's
# strength. So the mean acceleration of the ground above is at most
#
# $$a_y = S/m$$
#
# When the ground below accelerates harder than $a_y$ (m/s²), the ground above is left behind, and the clay
# *slips*. It goes on slipping until the two have the same velocity again. Take a single pulse of acceleration
# $a$ that lasts for $t_p$ (s). The block above falls behind by the velocity $\Delta v = (a - a_y)t_p$, and
# then needs the time $\Delta v/a_y$ to catch up. Its lag in velocity is a triangle in time, whose area is the
# slip $\delta$ (m):
#
# $$\delta = \frac{\Delta v}{2}\left(t_p + \frac{\Delta v}{a_y}\right)$$
#
# This is Newmark's sliding block. In the histories below, the surface shakes far less than the bedrock, but
# it moves a long way past it. Raise the cohesion and press Run: the slip in the title falls, and the surface
# is shaken harder.

# %%
widgets.fuse()

# %% [markdown]
# So **a low strength is not the safe side**. It gives the most slip, but it shelters the sand above, which
# might liquefy. A tested strength also scatters, and soil is stronger when it is sheared fast. A design
# therefore runs 0.7 and 1.5 times the strength, and takes the worse of the two for each result:

# %%
nonlinear = seismic.nonlinear_response(ground=ground, records=[record], tunnel=TUNNEL)
for trial in nonlinear.trials:
    in_sand = trial.stress_at(np.array([6.0]), trial.stress)[0]
    slip = 1000 * trial.peaks_between(8, 10).mean()
    print(f"strength × {trial.strength_factor}: slip {slip:3.0f} mm, stress in the sand {in_sand:4.1f} kPa")

# %% [markdown]
# The slip gathers in the clay's lowest sublayer, which has the most mass above it. At the soil's own
# strength, halving the sublayers raises the strain there from 46 % to 76 %, while the slip changes by only 1
# %. The strain of a failed layer thus belongs to the mesh, and not to the ground. That is why a report gives
# the slip, and why its test of convergence is on displacements.

# %% [markdown]
# ## Why the simple methods fail
#
# The **spectrum method** assumes that the stress rises with depth as a sine. The weakest sublayer caps that
# sine, and so caps the stress at every depth, however hard the bedrock shakes. **Multiple reflection** gives
# each sublayer one stiffness for the whole earthquake, so its soil never yields and never recovers. Here are
# both beside the nonlinear response. Each of the simple methods reports that it is out of its range.

# %%
methods = {
    "spectrum": standard_response(ground, "2-II", scale),
    "multiple reflection": seismic.equivalent_linear(ground=ground, record=record, applied_at="outcrop"),
    "nonlinear": nonlinear,
}
for name, site in methods.items():
    moved = 1000 * site.peak_between(*TUNNEL)
    print(f"{name:20} crown past invert {moved:4.1f} mm, reliable: {site.reliable}")

# %%
plots.plot_compared(methods)

# %% [markdown]
# The layer that slips is shaded, and the dotted lines are the tunnel's crown and invert. Look at the stress
# below the clay. The gravel has its own mass, and the bedrock must accelerate it whatever happens above. The
# spectrum method cannot see that, and leaves the tunnel almost unloaded. Its error is on the unsafe side, and
# it grows with the earthquake, as the next figure shows for the soil's own strength.

# %%
plots.plot_growth(cohesion)

# %% [markdown]
# In weak earthquakes the two answers are of the same order. Then the spectrum method's answer stops growing,
# while the nonlinear one grows ever faster. This is why a case that names no `method` is run nonlinear once
# the guideline's method is out of its range.

# %% [markdown]
# ## One record is not enough
#
# Sliding depends on the order and the direction of the pulses, which a spectrum does not fix. So records with
# the same spectrum give different answers, and a design takes the mean of seven. In the table, each row that
# begins with `record_` is the range over the seven, and the rows above are the means.

# %%
spectrum = seismic.JraSpectrum(level="2-II", ground_type="I", zone_factor=scale)
records = seismic.synthetic_suite(spectrum=spectrum, duration=20).records
suite = seismic.nonlinear_response(ground=ground, records=records, tunnel=TUNNEL, strength_factors=[1])
suite.trials[0]

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** *Predict.* Nine metres of soil of 1.8 t/m³ lie above a plane in clay with $S$ = 25 kPa. What is the
# greatest acceleration that they can have as a whole? The ground below accelerates at 5 m/s² for 0.3 s, and
# then keeps its speed. How far do they slide, and does twice the strength halve that?
#
# <details><summary>Worked answer</summary>
#
# The limit is $S/m$ = 1.54 m/s², about 0.16 g, whatever the earthquake. The slip is half a metre, which is of
# the order of the slip in the lesson. Twice the strength leaves little more than a quarter of it, because the
# block both falls behind less and catches up sooner.
#
# ```pycon
# >>> for strength in (25, 50):
# ...     limit = strength / (1.8 * 9)
# ...     behind = (5 - limit) * 0.3
# ...     print(f"{limit:.2f} m/s², {behind / 2 * (0.3 + behind / limit):.2f} m")
# 1.54 m/s², 0.50 m
# 3.09 m/s², 0.14 m
# ```
#
# </details>

# %% [markdown]
# **2.** *Change the cell.* In the first worked cell, raise `tip` from 1 % to 10 %. What does the springs' own
# damping tend to as the strain grows, and what becomes of $F$?
#
# <details><summary>Worked answer</summary>
#
# At very large strain the loop is a rectangle, $2\gamma_m$ wide and $2S$ high. Its damping is
# $4S\gamma_m/(2\pi S\gamma_m) = 2/\pi$, over three times the curve's 0.2. So $F$ falls towards 0.31, and
# without it the analysis would damp a strong earthquake far too much. The thinned loop keeps to the curve's
# damping:
#
# ```pycon
# >>> strain = 0.1 * np.cos(np.linspace(0, 2 * np.pi, 401))
# >>> stress = plots.clay_stress(25, strain)
# >>> print(f"{np.trapezoid(stress, strain) / (2 * np.pi * stress[0] * 0.1):.2f}")
# 0.20
# ```
#
# </details>

# %% [markdown]
# **3.** *Decide.* The bridge code's own load for liquefaction at the depth $z$ (m) is
# $L = (1 - 0.015z)\,k\,\sigma_v/\sigma'_v$, where $\sigma_v$ is the total vertical stress, and the seismic
# coefficient $k$ is 0.7 for this site. Find it at 6 m. Compare it with $L = \tau/\sigma'_v$ for the greater
# of the two stresses in the sand that the lesson printed. Which would you design on?
#
# <details><summary>Worked answer</summary>
#
# The code's load is over twice that of the response, whose stress the clay limits. That shelter rests on one
# thin layer being weak everywhere along the tunnel, which a borehole cannot show. Design on the greater load,
# as tunnelkit does.
#
# ```pycon
# >>> site = banded_ground(25)
# >>> round((1 - 0.015 * 6) * 0.7 * site.vertical_stress(6) / site.effective_stress(6), 2)
# 1.01
# >>> round(32.2 / site.effective_stress(6), 2)
# 0.48
# ```
#
# </details>

# %% [markdown]
# ## Where the method stops
#
# - **It is not the guideline's method.** The guideline's chapter asks for a response analysis, but gives no
#   model of soil that fails. The model, the two factors on the strength and the seven records are our
#   choices.
# - **The ground is level, and moves in one direction.** The column knows nothing of a slope, of a sloping
#   bedrock, or of the tunnel itself.
# - **The strength does not change during the earthquake.** This lesson is in total stress. tunnelkit can also
#   let the water's pressure rise, but reports that result as an estimate.
# - **The records are synthetic.** They match a spectrum, and nothing else about a real earthquake. We put the
#   standard spectrum of firm ground on the rock's outcrop, while the spectrum method takes that of type II
#   ground at the surface. So the comparison is between two ways to design, and not between two solutions for
#   the same input.
#
# [Verification](../docs/verification.md) compares the solver with other programs, and
# [Limits](../docs/limits.md) lists what tunnelkit does not do.
