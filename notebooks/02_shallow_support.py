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
# # The support that a shallow tunnel needs
#
# After Nishimura, Kohno, Kawabata and Ogawa (Tottori University),
# 円孔周辺の弾塑性応力解に基づく浅所トンネルの安定性評価に関する研究. Equations and figures carry the paper's
# numbers; the words and drawings are ours.
#
# **Aims.** You will learn how yielded soil still carries load by arching, how to find the pressure at which
# the arch runs out of room, and how that differs from Terzaghi's loosening pressure. You need Mohr's circle
# and a first-order differential equation.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
radius = 4.0  # m
depth = 12.0  # of the axis, m
cohesion = 15.0  # kPa
friction_angle = 30.0  # degrees

# %%
import numpy as np

from tunnelkit import ground, support
from tunnelkit.analyses.support.figures import plot_mechanism
from tunnelkit.course.nishimura import bounds as compared
from tunnelkit.course.nishimura import bounds_figures as bounded
from tunnelkit.course.nishimura import figures as plots
from tunnelkit.course.nishimura import printed as paper
from tunnelkit.course.nishimura import widgets
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# You are to dig a tunnel a diameter or two below a street. How hard must its support push on the ground to
# stop the roof from coming down? The whole weight of the soil above is one answer, but usually a wasteful
# one, because the ground can carry much of that weight by itself.
#
# Think of excavation as lowering the pressure $\sigma_{ra}$ (kPa) on the wall of a circular hole of radius
# $a$ (m), with its axis at the depth $h$ (m). The soil has the unit weight $\gamma$ (kN/m³), the cohesion $c$
# (kPa) and the friction angle $\phi$. At first the ground responds elastically. Then a ring of soil yields,
# and its outer radius $R$ (m) grows as the pressure falls. This ring is the *plastic zone*. Yielded soil has
# not collapsed: it is squeezed around the hole, and that hoop stress is an arch.
#
# Around a deep tunnel the plastic zone can keep growing. Above a shallow one it meets the surface, and the
# arch is cut. The paper takes that moment, $R = h$, as the limit. Here is its **Fig. 2**, redrawn:

# %%
plots.figure_2()

# %% [markdown]
# To stay solvable, the model makes bold assumptions. The ground is dry, uniform and endless. Far from the
# tunnel its stress is $p_0 = \gamma h$ (kPa) in all directions. The plastic zone is a circle, and gravity
# acts only inside that circle.
#
# ## The method, step by step
#
# A point lies at the distance $r$ (m) from the axis, on a ray at the angle $\theta$ from the crown. Its
# radial stress is $\sigma_r$ and its hoop stress is $\sigma_\theta$, both in kPa and positive in compression.
# We take them to be the principal stresses, so there is no shear on these planes.
#
# ### Step 1. Equilibrium of a small piece
#
# Cut out a piece between $r$ and $r + dr$, with the angle $d\theta$. Three forces act along the ray:
#
# - The radial stresses on its inner and outer faces push it inward by $d(r\sigma_r)\,d\theta$.
# - The hoop stresses act on two faces that are not parallel, and so push it outward by
#   $\sigma_\theta\,dr\,d\theta$, as they would the keystone of an arch.
# - Its weight pulls it inward by $\gamma\cos\theta\;r\,dr\,d\theta$.
#
# Balance them, and divide by $r\,dr\,d\theta$:
#
# $$\frac{d\sigma_r}{dr} + \frac{\sigma_r - \sigma_\theta}{r} = -\gamma\cos\theta$$
#
# ### Step 2. The soil is at yield
#
# That is one equation for two stresses. In the plastic zone the second equation is the Mohr-Coulomb
# criterion: Mohr's circle touches the line of strength. The circle's radius is $(\sigma_\theta - \sigma_r)/2$
# and its centre is at $(\sigma_\theta + \sigma_r)/2$, so it touches when
#
# $$\frac{\sigma_\theta - \sigma_r}{2} = \frac{\sigma_\theta + \sigma_r}{2}\sin\phi + c\cos\phi$$
#
# Solve that for the hoop stress:
#
# $$\sigma_\theta = \zeta\sigma_r + S_c, \qquad \zeta = \frac{1+\sin\phi}{1-\sin\phi}, \qquad
# S_c = \frac{2c\cos\phi}{1-\sin\phi}$$
#
# You know the number $\zeta$ as the coefficient of passive earth pressure, and $S_c$ (kPa) is the unconfined
# compressive strength. With $\phi = 30°$, each kPa of radial stress allows three more of hoop stress, which
# is why a little support goes a long way. Equilibrium now has one unknown:
#
# $$\frac{d\sigma_r}{dr} + \frac{(1-\zeta)\sigma_r - S_c}{r} = -\gamma\cos\theta \qquad (1)$$
#
# ### Step 3. The stress at the edge of the plastic zone
#
# Eq. 1 needs one known value to start from. The elastic ground outside moves inward by an amount proportional
# to $1/r$. Its radial and hoop strains are then equal and opposite, so the hoop stress rises by just as much
# as the radial stress falls, and $\sigma_r + \sigma_\theta = 2p_0$. At $r = R$ the soil is both elastic and
# just yielding. Putting in $\sigma_\theta = \zeta\sigma_r + S_c$ gives the radial stress there, in kPa:
#
# $$\sigma_{rR} = \frac{2p_0 - S_c}{\zeta + 1}$$
#
# This is also the wall's pressure at which yield first begins.
#
# ### Step 4. Integrate from the edge to the wall
#
# Multiply eq. 1 by $(r/a)^{1-\zeta}$. Its two terms in $\sigma_r$ then become a single derivative:
#
# $$\frac{d}{dr}\left[\sigma_r\left(\frac{r}{a}\right)^{1-\zeta}\right]
# = \left(\frac{S_c}{r} - \gamma\cos\theta\right)\left(\frac{r}{a}\right)^{1-\zeta}$$
#
# Integrating from the wall out to any $r$ gives the stress there, which is the paper's eq. 2. We integrate as
# far as $R$, write $\rho = R/a$, and solve for the wall's pressure:
#
# $$\sigma_{ra} = \sigma_{rR}\,\rho^{1-\zeta} + \int_a^R \gamma\cos\theta\left(\frac{r}{a}\right)^{1-\zeta}dr
# - \int_a^R \frac{S_c}{r}\left(\frac{r}{a}\right)^{1-\zeta}dr$$
#
# The factor $(r/a)^{1-\zeta}$ is the share of a load at $r$ that reaches the wall; the arch carries the rest.
# The three terms are the push from the elastic ground, the weight of the yielded soil, and the help of
# cohesion. Both integrals are of powers of $r$, so
#
# $$\sigma_{ra} = \sigma_{rR}\,\rho^{1-\zeta} + \gamma a\cos\theta\,\frac{1-\rho^{2-\zeta}}{\zeta-2}
# - S_c\,\frac{1-\rho^{1-\zeta}}{\zeta-1} \qquad (3)$$
#
# ### Step 5. Let the plastic zone reach the surface
#
# Setting $R = h$ gives the pressure all round the wall at the limit (eq. 4). It is greatest at the crown,
# $\theta = 0$, and that value is the **least support pressure**. If it is negative, the tunnel stands
# unsupported. With $\rho = h/a$, and as a share of the overburden, it is
#
# $$\frac{\sigma_{ra}}{\gamma h} = \frac{2\rho^{1-\zeta}}{\zeta+1} + \frac{1-\rho^{2-\zeta}}{\rho\,(\zeta-2)}
# - \frac{S_c}{\gamma h\,(\zeta-1)}\left(1 - \frac{2\rho^{1-\zeta}}{\zeta+1}\right) \qquad (5)$$
#
# So only three numbers matter: $\phi$, the depth $h/a$ and the cohesion $c/\gamma a$.
#
# Eqs. 3 and 5 seem to divide by zero at $\zeta = 1$ ($\phi = 0$) and at $\zeta = 2$ ($\phi = 19.47°$).
# Nothing happens to the soil there. One of the integrals is simply of $1/r$, and gives $\ln\rho$. The case
# $\phi = 0$ is an undrained clay. It has $S_c = 2c$ and $\sigma_{rR} = \gamma h - c$, and the three terms of
# step 4 become
#
# $$\sigma_{ra} = (\gamma h - c) + \gamma\,(h - a) - 2c\ln\frac{h}{a}, \quad\text{or}\quad
# \frac{\sigma_{ra}}{\gamma h} = 2 - \frac{a}{h} - \left(2\ln\frac{h}{a} + 1\right)\frac{c}{\gamma h}
# \qquad (6)$$
#
# ## Work it
#
# The parameters describe a tunnel of 8 m diameter, 12 m deep in a slightly cohesive sand. The cell takes the
# two integrals of step 4 numerically, so that it works for every friction angle. The library's
# [`wall_pressure` and `minimum_support`](../tunnelkit/support/plastic_zone.py) use the closed form.

# %% tags=["worked"]
gamma, phi = 18.0, np.radians(friction_angle)  # kN/m³, radians
R, theta = depth, 0.0  # the plastic zone touches the surface, and we follow the ray through the crown

zeta = (1 + np.sin(phi)) / (1 - np.sin(phi))  # step 2
Sc = 2 * cohesion * np.cos(phi) / (1 - np.sin(phi))
edge_stress = (2 * gamma * depth - Sc) / (zeta + 1)  # step 3

r = np.geomspace(radius, R, 2000)  # step 4
share = (r / radius) ** (1 - zeta)
push = edge_stress * share[-1]
weight = np.trapezoid(gamma * np.cos(np.radians(theta)) * share, r)
relief = np.trapezoid(Sc / r * share, r)
pressure = push + weight - relief

soil = ground.Strength(unit_weight=gamma, cohesion=cohesion, friction_angle=friction_angle)
library = support.wall_pressure(radius=radius, depth=depth, soil=soil, angle=theta, plastic_radius=R)
print(f"Push {push:.2f} + weight {weight:.2f} − cohesion {relief:.2f} = {pressure:.2f} kPa by hand.")
print(f"The library gives {library:.2f} kPa.")
assert np.isclose(pressure, library, atol=0.01)

# %% [markdown]
# The overburden at the axis is 216 kPa, and the support needs to give only a sixth of that. Of the 95 kPa at
# the edge of the plastic zone, only a ninth reaches the wall. Most of the load is the weight of the yielded
# soil. The library reports the same three terms:

# %%
support.minimum_support(radius=radius, depth=depth, soil=soil)

# %% [markdown]
# ## Terzaghi's method, for comparison
#
# The usual estimate of the load on a shallow tunnel is Terzaghi's *loosening pressure*. He lets a column of
# soil sink onto the tunnel, while shear on its two sides holds part of it up. The column's height $H_c$ (m)
# is the cover, $h - a$.
#
# **The column's width.** Draw a slip plane that touches the side of the tunnel and rises at $45° + \phi/2$,
# the slope of an active wedge. It meets the level of the crown at the distance $B_1$ (m) from the centre
# line. The line from that point to the axis halves the angle between the two tangents, so
#
# $$B_1 = a\cot\frac{45° + \phi/2}{2} \qquad (8)$$
#
# **One slice.** At the depth $z$ (m), let the column carry the vertical stress $\sigma_v$ (kPa). It presses
# on its sides with $K\sigma_v$, where $K$ is the *lateral ratio*, usually taken as 1. Each side then resists
# with the shear stress $c + K\sigma_v\tan\phi$. A slice of thickness $dz$ weighs $2B_1\gamma\,dz$, and what
# its two sides do not carry is added to the stress below:
#
# $$2B_1\,d\sigma_v = 2B_1\gamma\,dz - 2\,(c + K\sigma_v\tan\phi)\,dz, \quad\text{so}\quad
# \frac{d\sigma_v}{dz} = \gamma - \frac{c + K\sigma_v\tan\phi}{B_1}$$
#
# **The whole column.** The stress stops growing when it reaches $(\gamma B_1 - c)/K\tan\phi$. The equation
# says that its difference from that value decays exponentially, at the rate $K\tan\phi/B_1$. Starting from a
# surcharge $q_0$ (kPa) on the surface, the pressure on the crown is
#
# $$\sigma_v = \frac{\gamma B_1 - c}{K\tan\phi}\left(1 - e^{-KH_c\tan\phi/B_1}\right)
# + q_0\,e^{-KH_c\tan\phi/B_1} \qquad (7)$$
#
# The cell goes down the column slice by slice, and compares the result with eq. 7, which is the library's
# [`loosening_pressure`](../tunnelkit/ground/arching.py).

# %% tags=["worked"]
K, surcharge, cover, slices = 1.0, 0.0, depth - radius, 10_000
B1 = radius / np.tan((np.pi / 4 + phi / 2) / 2)  # eq. 8
dz = cover / slices

stress = surcharge
for _ in range(slices):
    side_shear = cohesion + K * stress * np.tan(phi)
    stress += (gamma - side_shear / B1) * dz

library = support.loosening_pressure(
    radius=radius, cover=cover, soil=soil, surcharge=surcharge, lateral_ratio=K
)
print(f"The column is {2 * B1:.1f} m wide, and its soil weighs {gamma * cover:.0f} kPa.")
print(f"It presses on the crown with {stress:.1f} kPa by hand, and {library:.1f} kPa by the library.")
assert np.isclose(stress, library, rtol=1e-3, atol=0.01)

# %% [markdown]
# Terzaghi asks for more than twice the pressure of eq. 5. His column is wider than the tunnel, and has no
# hoop stress to help it.
#
# ## The paper's figures
#
# **Fig. 3** shows the pressure around the wall at the limit (eq. 4).

# %%
plots.figure_3()

# %% [markdown]
# Weight adds to the pressure at the crown and takes from it at the invert, where it is negative: the wall
# would have to *pull* to keep the plastic zone circular. No real support does, which shows how idealised the
# circle is. Only the crown's value is used in design.
#
# **Fig. 4** shows the least pressure against cohesion, for $\phi = 30°$.

# %%
plots.figure_4()

# %% [markdown]
# A tunnel is held by any pressure above its line, and to the right of the zero crossing it needs no support.
# Until the lines meet, a deeper tunnel needs a smaller *share* of the overburden. The pressure itself may
# still rise: with $c = 0$, 0.375 of $2\gamma a$ is less than 0.18 of $5\gamma a$.
#
# **Fig. 5** is the same chart for $\phi = 0$, an undrained clay (eq. 6).

# %%
plots.figure_5()

# %% [markdown]
# Now depth hurts, because the load grows with it and the strength does not. With little cohesion the lines
# rise above 1, so that eq. 6 asks for more than the whole overburden. Do not use the model there; the closing
# section says why.
#
# **Fig. 6** shows the least pressure against $\phi$. The curves are eq. 5, and the crosses are eq. 6.

# %%
plots.figure_6()

# %% [markdown]
# Each curve ends on its cross, with no trace of either division by zero. The first degrees of friction are
# worth the most.
#
# **Fig. 7** sets eq. 5 beside Terzaghi's pressure, which is drawn both with the cover and with the depth of
# the axis as the column's height.

# %%
plots.figure_7()

# %% [markdown]
# Terzaghi's column gains less from cohesion, so it still needs support where eq. 5 says that the tunnel
# stands.
#
# ## Explore
#
# ### The plastic zone under a given pressure
#
# Eq. 3 can be solved the other way round, for the radius $R$ that goes with a given pressure. The sliders
# start at the worked tunnel with 40 kPa of support. The hoop stress climbs steeply away from the wall and
# peaks at the edge of the plastic zone: that is the arch. Lower the pressure from 100 kPa, and see the circle
# grow slowly at first and then race to the surface.

# %%
widgets.plastic_zone()

# %% [markdown]
# ### The pressure around the wall
#
# This is Fig. 3 again. Which of the three sliders shifts the whole curve without changing its shape? Find the
# reason in eq. 3.

# %%
widgets.wall()

# %% [markdown]
# ### From sand to clay
#
# Lower the friction angle to go from Fig. 4 to Fig. 5, and watch the four depths change their order.

# %%
widgets.cohesion()

# %% [markdown]
# Now deepen the tunnel of Fig. 6. The left ends of the curves rise, while the right ends close in on zero.

# %%
widgets.friction()

# %% [markdown]
# ### Which method asks for more?
#
# Eq. 5 is not always the lower of the two. Reduce the friction angle, and see it change places with
# Terzaghi's pressure.

# %%
widgets.terzaghi()

# %% [markdown]
# ## Is it safe?
#
# Both methods guess how the ground fails. *Limit analysis* can test them under real gravity and a free
# surface, with two theorems of plasticity. Any field of stress that is in equilibrium and nowhere beyond
# yield proves that its support pressure is safe. Any mechanism in which the sinking soil releases more work
# than the soil and the support absorb proves that its pressure lets the tunnel collapse. The true limit lies
# between the two.
#
# The library's [`limit_analysis`](../tunnelkit/support/bounds.py) searches for the best of each with finite
# elements, and refines the mesh where the two disagree. This takes a few seconds. Here is the soil of Fig. 3,
# with $\gamma = a = 1$, so that the pressures are in units of $\gamma a$. The mesh is on the left, and the
# mechanism on the right.

# %%
found = compared.bounds(depth_ratio=2, friction_angle=30, cohesion_ratio=0.3)
arch, column = compared.closed_forms(depth_ratio=2, friction_angle=30, cohesion_ratio=0.3)
print(f"The tunnel collapses below {found.collapse_pressure:.2f}, and is safe at {found.safe_pressure:.2f}.")
print(f"Eq. 5 asks for {arch:.2f}, and Terzaghi for {column:.2f}.")
plot_mechanism(found)

# %% [markdown]
# Nothing here is a circle. A block sinks between two bands of shear that spring from the walls. Even so, both
# formulae are on the safe side in this soil.
#
# The next figure repeats the test for 22 combinations of depth, cohesion and friction. To keep it to about
# ten seconds, each mesh is refined only to about 500 triangles, where a design allows 5000. A coarse mesh
# widens the grey band between the bounds, but both remain proofs. A cross marks a formula that falls below
# the band. A formula inside the band is undecided, and where the band is missing, no uniform pressure was
# proven safe.

# %%
bounded.plot_map()

# %% [markdown]
# Eq. 5 is generous at low friction, and has lost almost all its margin by 40°. With cohesion too, under a
# thin cover, it falls just below the bound of collapse, though at a negative pressure, where the tunnel needs
# no support anyway. Terzaghi's pressure is the reverse. It is generous in frictional soil, and unsafe in weak
# clay, since it looks only at the crown and in such clay the walls fail too.
#
# ### On a real site
#
# Eq. 5 has no factor of safety, no tunnel face, no layers and no groundwater. For a real site,
# [`analyse_support`](../tunnelkit/support/analysis.py) averages the layers and adds the water pressure, but a
# mean can hide a weak layer. With `limit_analysis = true` in a case's `[support]` table, the report gives
# both bounds for the real layers, and flags a formula that is unsafe. The bounds are for soil that dilates at
# its friction angle, in effective stress and with no seepage.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** A tunnel of radius 3 m has its axis 12 m deep in clay, with $\gamma$ = 17 kN/m³, $c$ = 60 kPa and
# $\phi$ = 0. Find the least pressure by eq. 6. Then predict whether lowering the axis to 18 m raises or
# lowers it, and check.
#
# <details><summary>Worked answer</summary>
#
# It needs 130.6 kPa. The load in eq. 6 grows in proportion to the depth, and the help of cohesion only as its
# logarithm, so the deeper tunnel needs more than twice as much.
#
# ```pycon
# >>> from math import log
# >>> round(17 * 12 * (2 - 3 / 12) - (2 * log(12 / 3) + 1) * 60, 1)
# 130.6
# >>> clay = ground.Strength(unit_weight=17, cohesion=60, friction_angle=0)
# >>> support.minimum_support(radius=3, depth=[12, 18], soil=clay).pressure.round(1).tolist()
# [130.6, 286.0]
# ```
#
# </details>

# %% [markdown]
# **2.** Grouting can add cohesion to a sand. What cohesion would let the lesson's tunnel (radius 4 m, 12 m
# deep, $\gamma$ = 18 kN/m³, $\phi$ = 30°) stand unsupported? Would you specify that value?
#
# <details><summary>Worked answer</summary>
#
# Eq. 5 is a straight line in $c$, so two points give its zero, at 36.7 kPa. You should specify more. At that
# value the plastic zone just reaches the surface, and there is no factor of safety.
#
# ```pycon
# >>> soils = ground.Strength(unit_weight=18, cohesion=[0, 10], friction_angle=30)
# >>> without, with_ten = support.minimum_support(radius=4, depth=12, soil=soils).pressure
# >>> print(f"{without:.1f} and {with_ten:.1f} kPa; c = {10 * without / (without - with_ten):.1f}")
# 60.0 and 43.6 kPa; c = 36.7
# ```
#
# </details>

# %% [markdown]
# **3.** In that soil with no cohesion, predict what Terzaghi's pressure tends to as the cover grows. Then try
# larger values of `cover` in the second worked cell, with `cohesion = 0`.
#
# <details><summary>Worked answer</summary>
#
# The exponential vanishes and leaves $\gamma B_1/K\tan\phi$, which is 216 kPa. Beyond a few diameters, more
# cover adds almost nothing.
#
# ```pycon
# >>> from math import radians, tan
# >>> round(18 * 4 / tan(radians(30)) / tan(radians(30)))
# 216
# >>> sand = ground.Strength(unit_weight=18, cohesion=0, friction_angle=30)
# >>> support.loosening_pressure(radius=4, cover=[8, 32, 200], soil=sand).round().tolist()
# [105.0, 201.0, 216.0]
# ```
#
# </details>

# %% [markdown]
# **4.** A water main lies 6 m above the axis of the lesson's tunnel, and must stay outside the plastic zone.
# Change `R` in the first worked cell to find the pressure that this takes. What would it take to stop all
# yield?
#
# <details><summary>Worked answer</summary>
#
# With `R = 6` the pressure is 51.8 kPa, only 16 kPa more than the least. To stop all yield, set `R = radius`.
# The pressure is then $\sigma_{rR}$, or 95 kPa.
#
# ```pycon
# >>> sand = ground.Strength(unit_weight=18, cohesion=15, friction_angle=30)
# >>> support.wall_pressure(radius=4, depth=12, soil=sand, plastic_radius=[12, 6, 4]).round(1).tolist()
# [35.5, 51.8, 95.0]
# ```
#
# </details>

# %% [markdown]
# ## Where we differ from the paper
#
# **There is no printed result to compare with.** The paper has no table, and its text quotes no computed
# value. Its curves exist only in its figures, which our transcription lacks, so they are not drawn here. The
# text gives $\phi$, and for some figures $c/\gamma a$ or $h/a$; the other values in our figures are our own
# choice. We check the closed form against a numerical integration of eq. 1 instead, including the two
# friction angles at which it seems to divide by zero:

# %%
paper.integration_table()

# %% [markdown]
# **Terzaghi's column.** The exponent of eq. 7 is garbled in our transcription, and we use the one that the
# slice's equilibrium gives. The paper appears to take the depth of the axis as the column's height. The
# column ends at the crown, so design practice takes the cover, and so does tunnelkit's report. Our Fig. 7 has
# both.
#
# **The effect of depth.** The paper concludes that, in soil with friction, a deeper tunnel needs less
# pressure. What falls is the ratio $\sigma_{ra}/\gamma h$, and only while it is well above zero. As we saw
# under Fig. 4, the pressure itself can rise.
#
# **A larger plastic zone does not always mean a lower pressure.** The paper says that it does. But the slope
# of eq. 3 against $R$, at the crown, has the sign of $\gamma R - (\zeta - 1)\sigma_{rR} - S_c$. In weak soil,
# such as one with $c = 0$ and $\phi < 30°$, the added weight wins before the circle reaches the surface, and
# the pressure has its minimum there. The library warns when that happens.
#
# **More than the overburden.** With $c = 0$, eq. 6 gives $2\gamma h - \gamma a$. The model counts the weight
# of the yielded soil on top of a far-field stress that already includes it. We keep the equation as printed,
# and the library warns when its result exceeds the overburden.
#
# **The limit analysis is ours.** The authors leave open whether eq. 5 holds under real gravity and a free
# surface. The [Errata](../docs/errata.md) list the corrections above with their evidence.
