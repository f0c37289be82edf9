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
# # Seismic forces in a shield tunnel's ring
#
# After Y. Shiba and S. Okamoto (1991), *A practical evaluation method of seismic stresses developed in the
# cross section of shield tunnels*, Proceedings of JSCE No. 437/I-17. Equations, figures and tables carry the
# paper's numbers; the words and drawings are ours.
#
# **Aims.** You will learn how an earthquake loads a buried ring, how to find the forces from one small system
# of equations, and where that answer stops being reliable. You need Fourier series and the bending of beams.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
outer_diameter = 16.8  # m
thickness = 0.8  # m
depth = 25.0  # of the axis, m
vs = 120.0  # m/s
surface_displacement = 0.25  # m

# %%
from tunnelkit import ground, seismic
from tunnelkit.course.comparison import comparison_table
from tunnelkit.course.shiba_okamoto import element_figures as elements
from tunnelkit.course.shiba_okamoto import elements as compared
from tunnelkit.course.shiba_okamoto import figures as plots
from tunnelkit.course.shiba_okamoto import printed as paper
from tunnelkit.course.shiba_okamoto import widgets
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A building is shaken by its own inertia. A tunnel is not: it weighs less than the soil it replaced, and
# goes where the ground takes it. What hurts it is the *difference* in movement between crown and invert,
# which squashes the circle into an oval leaning at 45°. That difference is the ground's shear strain times
# the diameter, and in a uniform layer the strain is greatest at the bottom. So a deep, large tunnel can
# carry more than a shallow one, although it moves less.
#
# The paper takes a ring of centroid radius $R$ and thickness $h$, with its axis at depth $H$ in a layer of
# thickness $H_g$.

# %%
plots.sketch()

# %% [markdown]
# Two loads act, both taken from the *free field*, the ground as it would move with no tunnel in it. Its
# displacement pulls on the far ends of springs. Its shear stress acts directly: that stress was carried by
# the soil we dug out, and now something else has to carry it.
#
# Everything is elastic, the ring has one stiffness all round and no inertia, the cover is at least one
# diameter, and the bedrock is not close. We write $\theta$ for the paper's $\phi$, and count compression as
# positive, where the paper counts tension.
#
# ## The free field
#
# A uniform layer on rigid rock, swaying in its first mode, is a quarter of a cosine wave:
#
# $$U(z) = U_h\cos\frac{\pi z}{2H_g}, \qquad
# \tau(z) = -G\frac{dU}{dz} = \frac{\pi G U_h}{2H_g}\sin\frac{\pi z}{2H_g} \qquad (14, 15)$$
#
# **Fig. 5**, for the paper's case 1. The band is the tunnel.

# %%
plots.figure_5()

# %% [markdown]
# The surface moves most and is strained least. On the ring, where $z = H - R\cos\theta$, the field has a
# normal and a tangential part:
#
# $$w_g = -U\sin\theta, \quad v_g = U\cos\theta, \qquad
# \sigma_g = -\tau\sin 2\theta, \quad \tau_g = \tau\cos 2\theta \qquad (16, 17)$$
#
# ## The ring, one mode at a time
#
# Horizontal shaking is antisymmetric about the vertical axis, so we can write
# $w = \sum w_n\sin n\theta$ and $v = \sum v_n\cos n\theta$ (eq. 3), and the loads likewise (eq. 7). Mode 0
# turns the ring, mode 1 mostly shifts it, and mode 2 is the oval. A circle looks the same from every angle,
# which is why the modes do not disturb one another.
#
# **The ring.** A curved beam has a section factor $\kappa \approx I/AR^2$ (eqs. 1, 28). Bending comes from
# the change of curvature, and axial force mostly from the shortening $w_n + nv_n$:
#
# $$M_n = EA\kappa\,(n^2-1)\,w_n, \qquad Q_n = \frac{nM_n}{R}, \qquad
# N_n = \frac{EA}{R}(w_n + nv_n) - \frac{M_n}{R} \qquad (9)$$
#
# **The ground.** Deform the edge of a hole in an elastic solid in mode $n$, and it pushes back in the same
# mode: with $K_n$ in the direction you pushed, and with $K'_n$ across it. For $n \ge 2$,
#
# $$K_n = \frac{2G}{R}\,\frac{2n+1-2\nu(n+1)}{3-4\nu}, \qquad
# K'_n = \frac{2G}{R}\,\frac{n+2-2\nu(n+1)}{3-4\nu} \qquad (6)$$
#
# and $K_0 = 2G/R$, $K_1 = 4G/R$, $K'_0 = K'_1 = 0$.

# %%
plots.plot_springs()

# %% [markdown]
# Short waves meet stiffer ground, so no single spring constant is right for all modes. An ordinary (Winkler)
# spring also has no $K'_n$. See how much of it is left as the soil becomes incompressible:

# %%
widgets.springs()

# %% [markdown]
# **Equilibrium.** The springs are stretched by the ground's movement less the ring's. Balancing them and the
# stress against the ring's own resistance, normally and tangentially (eqs. 8d, 8e), gives, with
# $s = EA/R^2$,
#
# $$\begin{bmatrix} s\kappa(n^2-1)^2 + s + K_n & sn + K'_n \\ sn + K'_n & sn^2 + K_n \end{bmatrix}
# \begin{bmatrix} w_n \\ v_n \end{bmatrix} =
# \begin{bmatrix} \sigma_{gn} + K_n w_{gn} + K'_n v_{gn} \\ \tau_{gn} + K_n v_{gn} + K'_n w_{gn}
# \end{bmatrix}$$
#
# Its solution is eqs. 10–13, and it holds for *any* free field (`seismic.ring_response`).
#
# For the cosine of eq. 14 the loads contain $\cos(x\cos\theta)$ and $\sin(x\cos\theta)$ with
# $x = \pi R/2H_g$, whose Fourier coefficients are the Bessel functions $J_n(x)$ (eq. 18). That turns the
# solution into the closed series of eqs. 19–21 (`seismic.ring_series`). As $x$ is small, a few terms are
# enough. Here is case 1, in m and kPa:

# %%
section = seismic.ring_section(outer_diameter=outer_diameter, thickness=thickness, youngs_modulus=34.3e6)
site = {"depth": depth, "ground_thickness": 50, "shear_modulus": 1.6 * vs**2, "poisson": 0.45}
seismic.ring_series(section=section, surface_displacement=surface_displacement, **site)

# %% [markdown]
# ## The paper's four cases
#
# **Table 1.** Case 2 is deeper than case 1, case 3 is smaller, and case 4 has stiffer ground. $2R$ is the
# diameter of the centroid, so the outer diameter is $2R + h$. The table's last column, the frequency
# $V_s/4H_g$, is computed below it.

# %%
paper.cases()

# %%
comparison_table(paper.table_1())

# %% [markdown]
# **Table 2.** The materials. Since $E = 2(1+\nu)\rho V_s^2$, each row can be checked against itself.

# %%
paper.materials()

# %%
comparison_table(paper.table_2())

# %% [markdown]
# **Table 3**, the series, with the paper's $U_h$ as input:

# %%
comparison_table(paper.table_3("series"))

# %% [markdown]
# All agree within 0.5 %. Our axial forces are consistently a little lower. We have not found the cause: the
# Bessel series and the direct solution give us the same number to twelve figures.
#
# The paper took $U_h$ from a dynamic finite-element model, shaken by 100 Gal at its natural frequency. A
# damped column on Table 2's bedrock is a different and simpler model, and comes this close:

# %%
comparison_table(paper.table_3_ground())

# %% [markdown]
# The accelerations agree, but $U_h$ is up to 11 % larger, so everything else here uses the printed $U_h$.
#
# **Fig. 7.** The forces around the ring, with the ground moving to the right. Positive is shaded darker, and
# the moment is drawn on the face that it stretches. Finite elements follow at the end.

# %%
plots.figure_7()

# %% [markdown]
# Moment and axial force peak a little below the lower diagonal, and shear at the invert, because the ground
# is strained more there than at the crown. Winkler springs hardly change the moment, but lose a sixth to a
# third of the axial force.
#
# Try it yourself. Make the lining thicker and watch the moment *grow*: a stiffer ring attracts load. Move
# the tunnel towards the surface or the bedrock until the method objects.

# %%
widgets.uniform_site()

# %% [markdown]
# ## A formula for hand calculation
#
# Keep mode 2 alone and drop small terms. What remains is a ring in uniform shear, with the strain $\gamma$
# that the free field has at the axis:
#
# $$M = \frac{3EI}{R}\gamma C, \qquad Q = \frac{2M}{R}, \qquad N = Q\left(1 + \frac{GR^3}{6EI}\right), \qquad
# C = \frac{4(1-\nu)GR^3}{(3-2\nu)GR^3 + 6(3-4\nu)EI} \qquad (29)$$
#
# $3EI\gamma/R$ is the moment in a ring forced to follow the free field, and $C$ says how far it does:
# 0 for a rigid ring, and 1 to 4/3 for a very flexible one. **Table 3**, the approximate formulae:

# %%
comparison_table(paper.table_3("approximate"))

# %% [markdown]
# And both over the paper's finite elements, with the ratio of the paper's own numbers in brackets:

# %%
paper.table_3_ratios()

# %% [markdown]
# Eq. 29 tends to be low, which is the unsafe side. The series is within about 5 %, except for the shear of
# case 2, whose invert almost touches the bedrock.
#
# Outside Japan the same problem is checked with Wang's (1993) formulae for a lining that slips freely, and
# Park et al.'s (2009) for one that is bonded. $F$ compares the ground's stiffness with the ring's.

# %%
plots.plot_ovaling()

# %% [markdown]
# Slip barely matters for the moment, but it removes almost all the axial force of a flexible ring. Eq. 29
# follows the bonded solution, and parts from it in stiff ground, where the ring's shortening begins to count.

# %%
widgets.ovaling()

# %% [markdown]
# ## What governs the forces
#
# To compare sites, the paper sets the displacement from a velocity spectrum $S_v$,
#
# $$U_h = \frac{2}{\pi^2}S_vT_s, \qquad T_s = \frac{4H_g}{V_s}, \qquad G = \rho V_s^2 \qquad (23, 24, 22)$$
#
# and turns the forces into strains for each m/s of $S_v$:
#
# $$M^* = \frac{M}{EA\kappa RS_v}\left(\frac{h}{2R-h} - \kappa\right), \qquad
# Q^* = \frac{Q}{EAS_v}, \qquad N^* = \frac{N}{EAS_v} \qquad (25)$$
#
# **Table 4** fixes $E$ = 31.4 GPa, $h/2R$ = 0.05, $\rho$ = 1.7 t/m³ and $\nu$ = 0.40. Only $2R/H_g$, $H/H_g$
# and $V_s$ are then left. Two of its entries can be computed:

# %%
comparison_table(paper.table_4())

# %% [markdown]
# **Fig. 8.** Depth varies on the left and diameter on the right. The text does not say which ratios the
# figure has, so those below are our choice.

# %%
plots.figure_8()

# %% [markdown]
# Bending strains the lining far more than axial force does, and depth matters more than diameter. $M^*$ has a
# peak. Very soft ground moves a lot but cannot bend the ring, while stiff ground could bend it but moves
# little. The text states some ranges; ours differ a little, as our choice of ratios allows:

# %%
paper.statements()

# %% [markdown]
# ## Layered ground
#
# The paper leaves this open. The series can take the exact first mode of the layered column, solve it mode by
# mode, and average the stiffness over the tunnel's height for the springs. The result says so:

# %%
soft = ground.Layer(thickness=25, density=1.6, vs=120, poisson=0.45)
stiff = ground.Layer(thickness=25, density=1.6, vs=240, poisson=0.45)
layered = ground.Ground(layers=[soft, stiff])
seismic.first_mode(ground=layered, velocity_spectrum=0.8)

# %%
plots.plot_two_layers()

# %% [markdown]
# With the boundary at the axis, the upper half takes more of the bending. Treat the numbers as a first
# estimate: the real springs are soft above and stiff below. Move the boundary away from the ring, and see
# that a tunnel in the soft layer fares much worse than one in the stiff.

# %%
widgets.two_layers()

# %% [markdown]
# ## By finite elements
#
# The paper checked its series with a dynamic model: a ring of beams in damped soil on an elastic bedrock,
# with a viscous base, shaken by 100 Gal at the layer's natural frequency. Ours is the same, with sides that
# carry the free field. Without a tunnel it returns the one-dimensional solution. **Fig. 6**, case 1:

# %%
elements.figure_6()

# %% [markdown]
# Notice that the ring ovals about as much as the ground around it shears. **Table 3**, the finite-element
# columns. Our $U_h$ is 2 to 11 % larger than the paper's, so the last column scales it to theirs:

# %%
compared.table_3()

# %% [markdown]
# Cases 1, 3 and 4 agree within 4 %. Case 2, whose invert is 2 m above the bedrock, does not: our shear is a
# fifth lower. The text does not say how much bedrock its mesh had. Put the viscous base right under the soil,
# and the difference goes:

# %%
compared.table_3(bedrock_thickness=0)

# %% [markdown]
# At 0.6 Hz a dashpot is far softer than the rock that it stands for, so that base does not hold the soil
# under the invert. We infer that the paper's 18 % "error" of the series in case 2 belongs to its finite
# elements. **Fig. 7**, with our meshed bedrock, and the series dashed:

# %%
elements.figure_7()

# %% [markdown]
# Notice that on a real bedrock the series is still near in its peaks, but not in its shape at the invert.
#
# ## Where the series fails
#
# The same mesh can take any free field statically, in a tenth of a second. So we can ask how wrong the series
# is for an 8 m ring near the surface, near a rigid bedrock, or across a boundary:

# %%
elements.plot_series_error()

# %% [markdown]
# Notice that the surface and the bedrock cost at most a tenth, and that a boundary is the real danger. At a
# contrast of 10 the series misses a third of the moment, and has nearly three times the axial force. A case
# therefore runs the finite elements by itself whenever an edge or a change of stiffness lies within a
# diameter of the ring, and designs with them.
#
# Figs. 1 to 4 are diagrams. The corrections made to the equations are listed in `docs/errata.md`.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** For case 1 ($G$ = 23 040 kPa, $\nu$ = 0.45, $R$ = 8 m, $h$ = 0.8 m, $E$ = 34.3 GPa, $H/H_g$ = 25/50,
# $U_h$ = 0.25 m), find the moment by eq. 29, by hand.
#
# <details><summary>Worked answer</summary>
#
# The strain at the axis is $\tau/G$ of eq. 15. The result is Table 3's approximate moment.
#
# ```pycon
# >>> from math import pi, sin
# >>> G, R, EI = 23040, 8, 34.3e6 * 0.8**3 / 12
# >>> strain = pi * 0.25 / (2 * 50) * sin(pi * 25 / (2 * 50))
# >>> C = 4 * 0.55 * G * R**3 / (2.1 * G * R**3 + 6 * 1.2 * EI)
# >>> round(C, 3), round(3 * EI / R * strain * C)
# (0.735, 2240)
# ```
#
# </details>

# %% [markdown]
# **2.** Double that lining's thickness at the same centroid radius. What happens to the moment, and to the
# bending stress $6M/h^2$?
#
# <details><summary>Worked answer</summary>
#
# The moment grows 2.6 times, since the ring is eight times as stiff. The stress falls by only a third:
# thickness is a poor cure for an imposed strain.
#
# ```pycon
# >>> for h in (0.8, 1.6):
# ...     ring = seismic.ring_section(outer_diameter=16 + h, thickness=h, youngs_modulus=34.3e6)
# ...     found = seismic.approximate_forces(
# ...         section=ring, shear_modulus=23040, poisson=0.45, shear_strain=0.00555)
# ...     print(f"{found.max_moment:.0f} kN·m/m, {6 * found.max_moment / h**2 / 1000:.1f} MPa")
# 2239 kN·m/m, 21.0 MPa
# 5798 kN·m/m, 13.6 MPa
# ```
#
# </details>

# %% [markdown]
# **3.** Without the program, estimate how the moment changes when the axis goes from 15 m to 35 m deep. Then
# check with the series.
#
# <details><summary>Worked answer</summary>
#
# Only the strain changes, as $\sin(\pi H/2H_g)$. The deeper tunnel carries nearly twice as much; the series
# adds the strain's change across the ring.
#
# ```pycon
# >>> from math import pi, sin
# >>> round(sin(pi * 35 / 100) / sin(pi * 15 / 100), 2)
# 1.96
# >>> ring = seismic.ring_section(outer_diameter=16.8, thickness=0.8, youngs_modulus=34.3e6)
# >>> shallow, deep = seismic.ring_series(
# ...     section=ring, depth=[15, 35], ground_thickness=50, shear_modulus=23040,
# ...     poisson=0.45, surface_displacement=0.25).max_moment
# >>> print(f"{deep / shallow:.2f}")
# 1.79
# ```
#
# </details>
