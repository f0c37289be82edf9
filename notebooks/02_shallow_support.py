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
# the arch runs out of room, and how that differs from Terzaghi's loosening pressure. You need the
# Mohr-Coulomb criterion and a first-order differential equation.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
radius = 4.0  # m
depth = 12.0  # of the axis, m
cohesion = 15.0  # kPa
friction_angle = 30.0  # degrees

# %%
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
# Think of excavation as lowering the pressure on the wall of a circular hole of radius $a$, with its axis at
# depth $h$. At first the ground responds elastically. Then a ring of soil yields, and grows as the pressure
# falls. Yielded soil has not collapsed: it is squeezed around the hole, and that hoop stress is an arch.
#
# Around a deep tunnel the ring can keep growing. Above a shallow one it meets the surface, and the arch is
# cut. The paper takes that moment, $R = h$, as the limit. **Fig. 2**, redrawn:

# %%
plots.figure_2()

# %% [markdown]
# To stay solvable, the model is bold. The plate is infinite, the far-field stress is $p_0 = \gamma h$ in all
# directions, the plastic zone is a circle, and gravity acts only inside that circle.
#
# ## The derivation
#
# At yield the hoop stress is tied to the radial stress:
#
# $$\sigma_\theta = \zeta\sigma_r + S_c, \qquad \zeta = \frac{1+\sin\phi}{1-\sin\phi}, \qquad
# S_c = \frac{2c\cos\phi}{1-\sin\phi}$$
#
# Put that into radial equilibrium, along a ray at $\theta$ from the crown, and one unknown is left:
#
# $$\frac{d\sigma_r}{dr} + \frac{(1-\zeta)\sigma_r - S_c}{r} = -\gamma\cos\theta \qquad (1)$$
#
# Multiplied by $r^{1-\zeta}$, its first two terms become the derivative of $\sigma_r r^{1-\zeta}$. Integrate
# outward from the wall's pressure $\sigma_{ra}$ and you have the stress at any radius (eq. 2). Integrate
# inward from the stress $\sigma_{rR}$ at the edge of the plastic zone, with $\rho = R/a$, and you have the
# wall's pressure:
#
# $$\sigma_{ra} = \sigma_{rR}\,\rho^{1-\zeta} + \gamma a\cos\theta\,\frac{1-\rho^{2-\zeta}}{\zeta-2}
# - S_c\,\frac{1-\rho^{1-\zeta}}{\zeta-1} \qquad (3)$$
#
# The three terms are the push from outside, which friction wears down; the weight of the yielded soil; and
# the help of cohesion. At the edge the soil is both elastic ($\sigma_r + \sigma_\theta = 2p_0$) and just
# yielding, so $\sigma_{rR} = (2p_0 - S_c)/(\zeta+1)$.
#
# Setting $R = h$ gives the pressure around the wall at the limit (eq. 4). Its value at the crown,
# $\theta = 0$, is the **least support pressure** (eq. 5). If it is negative, the tunnel stands unsupported.
#
# Eq. 3 seems to divide by zero at $\zeta = 1$ ($\phi = 0$) and at $\zeta = 2$ ($\phi = 19.47°$). It does
# not: $(1-\rho^{-k})/k$ tends to $\ln\rho$ as $k \to 0$. The first of these limits is
#
# $$\frac{\sigma_{ra}}{\gamma h} = 2 - \frac{a}{h} - \left(2\ln\frac{h}{a} + 1\right)\frac{a}{h}\,
# \frac{c}{\gamma a} \qquad (6)$$
#
# The paper has no table and its text quotes no result, so there is no printed value to set beside ours. We
# check the closed form against a numerical integration of eq. 1 instead, at both of those points too:

# %%
paper.integration_table()

# %% [markdown]
# For a tunnel of 8 m diameter, 12 m deep in a slightly cohesive sand, in m and kPa:

# %%
soil = ground.Strength(unit_weight=18, cohesion=cohesion, friction_angle=friction_angle)
support.minimum_support(radius=radius, depth=depth, soil=soil)

# %% [markdown]
# The overburden at the axis is 216 kPa, and the ground carries most of it by itself.
#
# ## The plastic zone under a given pressure
#
# Eq. 3 can be turned round, to find $R$ from the pressure. For the same tunnel at 40 kPa:

# %%
plots.plot_plastic_zone()

# %% [markdown]
# The hoop stress climbs steeply away from the wall: that is the arch. Lower the pressure, and see the circle
# grow slowly at first and then race to the surface.

# %%
widgets.plastic_zone()

# %% [markdown]
# ## The paper's figures
#
# The text gives $\phi$, and for some figures $c/\gamma a$ or $h/a$. The other values below are our choice.
#
# **Fig. 3.** The pressure around the wall at the limit.

# %%
plots.figure_3()

# %% [markdown]
# Weight adds to the pressure at the crown and takes from it at the invert, where it is negative: the wall
# would have to *pull* to keep the plastic zone circular. No real support does, which shows how idealised the
# circle is. Only the crown's value is used.

# %%
widgets.wall()

# %% [markdown]
# **Fig. 4.** The least pressure against cohesion, for $\phi = 30°$.

# %%
plots.figure_4()

# %% [markdown]
# Above its line a tunnel is held, and to the right of the zero crossing it needs no support. Until the lines
# meet, a deeper tunnel needs a smaller *share* of the overburden. The pressure itself may still rise: with
# $c = 0$, 0.375 of $2\gamma a$ is less than 0.18 of $5\gamma a$.
#
# **Fig. 5.** The same for $\phi = 0$, an undrained clay (eq. 6).

# %%
plots.figure_5()

# %% [markdown]
# Now depth hurts, because the load grows with it and the strength does not. With little cohesion the lines
# rise above 1: eq. 6 asks for more than the whole overburden. That is the model failing, as it counts the
# weight of the yielded soil on top of a far-field stress that already includes it. tunnelkit warns there.
#
# Slide from one figure to the other, through $\phi = 19.47°$:

# %%
widgets.cohesion()

# %% [markdown]
# **Fig. 6.** The least pressure against $\phi$. The crosses are eq. 6.

# %%
plots.figure_6()

# %% [markdown]
# Each curve of eq. 5 ends on its cross, with no trace of either division by zero. The first degrees of
# friction are worth the most.

# %%
widgets.friction()

# %% [markdown]
# ## Beside Terzaghi
#
# Terzaghi lets a column of soil, $2B_1$ wide and $H_c$ high, sink onto the tunnel. Shear on its two sides
# carries part of its weight and of the surcharge $q_0$:
#
# $$\sigma_v = \frac{\gamma B_1 - c}{K\tan\phi}\left(1 - e^{-KH_c\tan\phi/B_1}\right)
# + q_0\,e^{-KH_c\tan\phi/B_1}, \qquad B_1 = a\cot\frac{45° + \phi/2}{2} \qquad (7, 8)$$
#
# The paper appears to take the depth of the axis for $H_c$. Design practice takes the cover, and so does
# tunnelkit's report. **Fig. 7** has both.

# %%
plots.figure_7()

# %% [markdown]
# Terzaghi's column has no hoop stress to help it, and gains less from cohesion: it still needs support
# where eq. 5 says that the tunnel stands. But eq. 5 is not always the lower of the two. Reduce the friction
# angle and see them change places.

# %%
widgets.terzaghi()

# %% [markdown]
# ## Is it safe?
#
# The authors leave open whether eq. 5 holds under real gravity and a free surface. Limit analysis can answer.
# Any field of stress that is in equilibrium and nowhere beyond yield proves its support pressure safe. Any
# mechanism that releases more work than the soil absorbs proves that its pressure collapses. Finite elements
# search for the best of each, and refine the mesh where the two disagree. For the soil of Fig. 3, with
# $\gamma = a = 1$:

# %%
found = compared.bounds(depth_ratio=2, friction_angle=30, cohesion_ratio=0.3, tolerance=0.4)
plot_mechanism(found)

# %% [markdown]
# Notice that nothing here is a circle. A block sinks between two bands of shear that spring from the walls.
# The true pressure lies between 0.11 and 0.125 $\gamma a$, where eq. 5 gives 0.30. Over all three parameters:

# %%
bounded.plot_map()

# %% [markdown]
# Notice the crosses. Eq. 5 is generous at low friction, and has lost all its margin by 40°; with cohesion too
# it can be unsafe. Terzaghi's pressure is the reverse: generous in frictional soil, and unsafe in weak clay,
# since it looks only at the crown and there the walls fail too. Where the band is missing, no uniform
# pressure was proven safe.
#
# ## What to keep in mind
#
# Eq. 5 has no factor of safety, no face, no layers and no groundwater. For a real site,
# `support.analyse_support` averages the layers and adds the water pressure; a mean can hide a weak layer.
# With `limit_analysis = true` in `[support]`, the report gives both bounds for the real layers, and flags a
# closed form that is unsafe. They are for soil that dilates at its friction angle, in effective stress with
# no seepage.
#
# The paper's own curves exist only in its figures, so they are not drawn here. The corrections made to the
# equations are listed in `docs/errata.md`.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** A tunnel of radius 3 m has its axis 12 m deep in clay, with $\gamma$ = 17 kN/m³, $c$ = 60 kPa and
# $\phi$ = 0. Find the least pressure by eq. 6.
#
# <details><summary>Worked answer</summary>
#
# With $(a/h)(c/\gamma a) = c/\gamma h$, the pressure is in kPa:
#
# ```pycon
# >>> from math import log
# >>> round(17 * 12 * (2 - 3 / 12) - (2 * log(12 / 3) + 1) * 60, 1)
# 130.6
# >>> clay = ground.Strength(unit_weight=17, cohesion=60, friction_angle=0)
# >>> print(f"{support.minimum_support(radius=3, depth=12, soil=clay).pressure:.1f}")
# 130.6
# ```
#
# </details>

# %% [markdown]
# **2.** What cohesion lets the lesson's tunnel (radius 4 m, 12 m deep, $\gamma$ = 18 kN/m³, $\phi$ = 30°)
# stand unsupported?
#
# <details><summary>Worked answer</summary>
#
# Eq. 5 is a straight line in $c$, so two points give its zero, in kPa. It has no factor of safety.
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
# **3.** In that soil with no cohesion, what does Terzaghi's pressure tend to as the cover grows?
#
# <details><summary>Worked answer</summary>
#
# The exponential vanishes and leaves $\gamma B_1/K\tan\phi$. Beyond a few diameters, more cover adds nothing.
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
