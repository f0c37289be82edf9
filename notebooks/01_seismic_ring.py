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
# **Aims.** You will learn how an earthquake loads a buried ring, how to find the forces by solving two
# equations at a time, and where that answer stops being reliable. You need Fourier series, Hooke's law and
# the bending of beams.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
outer_diameter = 16.8  # m
thickness = 0.8  # m
depth = 25.0  # of the axis, m
vs = 120.0  # m/s
surface_displacement = 0.25  # m

# %%
import numpy as np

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
# You are designing the lining of a large tunnel in soft ground, and need to know what an earthquake adds to
# its bending moment, shear force and axial force.
#
# A building is shaken by its own inertia. A tunnel is not: it weighs less than the soil it replaced, and
# goes where the ground takes it. What hurts it is the *difference* in movement between crown and invert,
# which squashes the circle into an oval leaning at 45°. That difference is the ground's shear strain times
# the diameter, and in a uniform layer the strain is greatest at the bottom. So a deep, large tunnel can
# carry more than a shallow one, although it moves less.
#
# We take one metre of tunnel. Its lining has the thickness $h$ (m), and the radius $R$ (m) to the middle of
# that thickness. Its axis is at the depth $H$ (m) in a layer of soil $H_g$ (m) thick. The soil has the
# density $\rho$ (t/m³), the shear-wave velocity $V_s$ (m/s) and Poisson's ratio $\nu$, so its shear modulus
# is $G = \rho V_s^2$ (kPa).

# %%
plots.sketch()

# %% [markdown]
# The angle $\theta$ runs clockwise from the crown. A point of the ring moves inward by $w$ and clockwise by
# $v$, both in m. The moment $M$ (kN·m/m) is positive when it stretches the inner face, the axial force $N$
# (kN/m) is positive in compression, and $Q$ (kN/m) is the shear force.
#
# The method assumes that everything is elastic, and that the ring is bonded to the ground, has one stiffness
# all round and has no inertia. The cover must be at least one diameter, and the bedrock must not be close.
#
# ## The method, step by step
#
# ### Step 1. The ground without the tunnel
#
# The *free field* is the ground as it would move with no tunnel in it. Let $U(z)$ (m) be its displacement to
# the right at the depth $z$ (m), and $\tau = -G\,dU/dz$ (kPa) its shear stress. In a vibration of circular
# frequency $\omega$ (rad/s), the difference of the stresses above and below a thin slice accelerates that
# slice, so $G\,d^2U/dz^2 = -\rho\omega^2U$. The solutions are sines and cosines. The surface carries no
# stress, which leaves the cosine, and the soil cannot move on the bedrock. The longest wave that fits, the
# *first mode*, is therefore a quarter of a cosine, with the displacement $U_h$ (m) at the surface:
#
# $$U(z) = U_h\cos\frac{\pi z}{2H_g}, \qquad
# \tau(z) = \frac{\pi G U_h}{2H_g}\sin\frac{\pi z}{2H_g} \qquad (14, 15)$$
#
# **Fig. 5** shows it for the paper's case 1, with the tunnel as a grey band. The surface moves most and is
# strained least.

# %%
plots.figure_5()

# %% [markdown]
# ### Step 2. The two loads on the ring
#
# Imagine a ring that moves exactly with the free field. The ground outside cannot tell it from the soil that
# was dug out, so it presses on the ring with the free field's stress. That is the first load. A real ring
# moves differently, and the ground resists the difference as a bed of springs would. That is the second load.
#
# We need both in the ring's own directions. The point at $\theta$ lies at the depth $z = H - R\cos\theta$.
# Resolving the horizontal $U$ there gives an inward part $w_g$ and a clockwise part $v_g$. Turning the shear
# stress through $\theta$ on Mohr's circle gives an inward pressure $\sigma_g$ and a clockwise drag $\tau_g$:
#
# $$w_g = -U\sin\theta, \quad v_g = U\cos\theta, \qquad
# \sigma_g = -\tau\sin 2\theta, \quad \tau_g = \tau\cos 2\theta \qquad (16, 17)$$
#
# ### Step 3. Split everything into modes
#
# Horizontal shaking is antisymmetric about the vertical axis: where the right side moves in, the left side
# moves out. So $w$, $M$, $N$ and the pressures are sums of sines, and $v$, $Q$ and the drags are sums of
# cosines. Each term is called a *mode* of the ring, and is numbered by $n$:
#
# $$w = \sum_n w_n\sin n\theta, \qquad v = \sum_n v_n\cos n\theta \qquad (3)$$
#
# The loads are split likewise (eq. 7). For $n \ge 1$, an amplitude is twice the mean round the ring of the
# quantity times its wave, for example $w_{gn} = \frac{1}{\pi}\int_0^{2\pi} w_g\sin n\theta\,d\theta$.
#
# Mode 0 only turns the ring and causes no force, mode 1 mostly shifts it, and mode 2 is the oval. A circle
# looks the same from every angle, so a load in one mode causes movement in that mode alone. We can therefore
# solve the modes one by one and add them.
#
# ### Step 4. How the ring resists
#
# A prime will mean $d/d\theta$, except on $K'$. A cross-section of the lining stays plane, and turns through
# the angle $(v + w')/R$. Take a fibre at the distance $y$ (m) inward from the middle, whose length is
# $(R - y)\,d\theta$. Moving inward shortens it by $w\,d\theta$, the change in $v$ lengthens it by
# $v'd\theta$, and the turning of its two ends shortens it by $y\,(v' + w'')\,d\theta/R$. Add these and divide
# by the length, and its compressive strain is
#
# $$\varepsilon = \frac{w - v'}{R} + \frac{y}{R - y}\,\frac{w + w''}{R}$$
#
# With Young's modulus $E$ (kPa) and the area $A = h$ (m²/m), the forces are $N = E\int\varepsilon\,dA$ and
# $M = -E\int\varepsilon y\,dA$. Both integrals contain one pure number, the curved beam's *section factor*:
#
# $$\kappa = \frac{1}{AR}\int\frac{y^2}{R-y}\,dA = \frac{R}{h}\ln\frac{2R+h}{2R-h} - 1
# \approx \frac{I}{AR^2} \qquad (1, 28)$$
#
# Here $I = h^3/12$ (m⁴/m) is the second moment of area. The integrals give $M = -EA\kappa\,(w + w'')$ and
# $N = EA\,(w - v')/R - M/R$. In mode $n$, $w'' = -n^2w$, and so
#
# $$M_n = EA\kappa\,(n^2-1)\,w_n, \qquad N_n = \frac{EA}{R}(w_n + nv_n) - \frac{M_n}{R} \qquad (9)$$
#
# Now cut out a short piece of the ring, loaded by an inward pressure $p$ and a clockwise drag $t$ (kPa). Its
# two ends differ in direction by $d\theta$, so the axial force has an outward part $N\,d\theta$, and the
# shear force has a part $Q\,d\theta$ along the ring. Balancing moments, radial forces and tangential forces,
#
# $$M' = RQ, \qquad N - Q' = Rp, \qquad N' + Q = Rt \qquad (2)$$
#
# In mode $n$ these read $Q_n = nM_n/R$, $N_n + nQ_n = Rp_n$ and $nN_n + Q_n = Rt_n$. Put eq. 9 into them, and
# write $s = EA/R^2$ (kPa/m). The loads that hold the ring in its deformed shape are then
#
# $$p_n = s\kappa\,(n^2-1)^2\,w_n + s\,(w_n + nv_n), \qquad t_n = sn\,(w_n + nv_n)$$
#
# The term with $\kappa$ is bending. The others come from shortening the ring, which is far harder to do.
#
# ### Step 5. How the ground resists
#
# The springs are those of a circular hole in an endless elastic solid. To move its edge by $w_n$ and $v_n$
# takes a pressure $K_nw_n + K'_nv_n$ and a drag $K'_nw_n + K_nv_n$ (eq. 5), where $K_n$ and $K'_n$ are in
# kPa/m. To find these two constants we need two solutions of the equations of plane elasticity that die away
# with the distance $r$ (m) from the axis. With $b = (n-1)(1 - R^2/r^2)/(3 - 4\nu)$, they are
#
# | | $w$ | $v$ | at the edge |
# |---|---|---|---|
# | first | $(R/r)^{n+1}\sin n\theta$ | $(R/r)^{n+1}\cos n\theta$ | $w_n = v_n$ |
# | second | $(1+b)(R/r)^{n-1}\sin n\theta$ | $-(1-b)(R/r)^{n-1}\cos n\theta$ | $w_n = -v_n$ |
#
# Their tensile strains are $\varepsilon_r = -\partial w/\partial r$ and $\varepsilon_\theta = (v' - w)/r$,
# and by Hooke's law the inward pull on the edge is
# $2G\,[\varepsilon_r + \nu(\varepsilon_r + \varepsilon_\theta)/(1 - 2\nu)]$. At $r = R$, the first solution
# has $\varepsilon_r = -\varepsilon_\theta = (n+1)/R$. The second has $\varepsilon_\theta = (n-1)/R$, and
# $\varepsilon_r$ is $(1 - 4\nu)/(3 - 4\nu)$ times that. So the two pulls are
#
# $$K_n + K'_n = \frac{2G}{R}(n+1), \qquad K_n - K'_n = \frac{2G}{R}\,\frac{n-1}{3-4\nu}$$
#
# Half their sum and half their difference are the paper's springs, for $n \ge 2$:
#
# $$K_n = \frac{2G}{R}\,\frac{2n+1-2\nu(n+1)}{3-4\nu}, \qquad
# K'_n = \frac{2G}{R}\,\frac{n+2-2\nu(n+1)}{3-4\nu} \qquad (6)$$
#
# In modes 0 and 1 the paper uses the first solution alone, which puts no net force on the hole. That gives
# $K_0 = 2G/R$ and $K_1 = 4G/R$, with $K'_0 = K'_1 = 0$.
#
# Short waves meet stiffer ground, so no single spring constant is right for all modes. An ordinary (Winkler)
# spring also has no $K'_n$. Move the slider to see how much that leaves out in different soils.

# %%
widgets.springs()

# %% [markdown]
# ### Step 6. Equilibrium
#
# The loads $p_n$ and $t_n$ of step 4 are the free field's stresses, plus the springs times the ground's
# movement less the ring's (eq. 8). Gathering the unknowns on the left leaves two equations for each mode:
#
# $$\left(\underbrace{s\begin{bmatrix} \kappa(n^2-1)^2 + 1 & n \\ n & n^2 \end{bmatrix}}_{\text{ring}}
# + \underbrace{\begin{bmatrix} K_n & K'_n \\ K'_n & K_n \end{bmatrix}}_{\text{springs}}\right)
# \begin{bmatrix} w_n \\ v_n \end{bmatrix} = \begin{bmatrix} \sigma_{gn} \\ \tau_{gn} \end{bmatrix}
# + \begin{bmatrix} K_n & K'_n \\ K'_n & K_n \end{bmatrix} \begin{bmatrix} w_{gn} \\ v_{gn} \end{bmatrix}$$
#
# Solve them, put $w_n$ and $v_n$ into eq. 9, and add up the modes. That is the whole method.
#
# ## Work it
#
# The parameters are those of the paper's case 1: a concrete ring in 50 m of soft soil. The first cell takes
# steps 1 to 3. It samples the free field round the ring, and finds the amplitudes of the first eight modes.

# %% tags=["worked"]
R, Hg, G, nu, E = (outer_diameter - thickness) / 2, 50.0, 1.6 * vs**2, 0.45, 34.3e6  # m and kPa
theta, modes = np.radians(np.arange(0, 360, 0.5)), np.arange(1, 9)
z = depth - R * np.cos(theta)
U = surface_displacement * np.cos(np.pi * z / (2 * Hg))  # eq. 14
tau = np.pi * G * surface_displacement / (2 * Hg) * np.sin(np.pi * z / (2 * Hg))  # eq. 15

# Eqs. 16 and 17, split into modes. Each row of `sines` and `cosines` is one mode's wave.
sines, cosines = np.sin(np.outer(modes, theta)), np.cos(np.outer(modes, theta))
w_g = 2 * np.mean(-U * np.sin(theta) * sines, axis=1)
v_g = 2 * np.mean(U * np.cos(theta) * cosines, axis=1)
sigma_g = 2 * np.mean(-tau * np.sin(2 * theta) * sines, axis=1)
tau_g = 2 * np.mean(tau * np.cos(2 * theta) * cosines, axis=1)

section = seismic.ring_section(outer_diameter=outer_diameter, thickness=thickness, youngs_modulus=E)
site = {"section": section, "depth": depth, "shear_modulus": G, "poisson": nu}
layer = ground.Ground(layers=[ground.Layer(thickness=Hg, density=1.6, vs=vs)])
field = seismic.first_mode(ground=layer, surface_displacement=surface_displacement)
loads = seismic.ring_response(**site, displacement=field.displacement, shear_stress=field.shear_stress).loads
for i, n in enumerate(modes[:4]):
    print(f"Mode {n}: w_g = {1000 * w_g[i]:z6.1f} mm ({1000 * loads.inward[n]:z6.1f}),", end=" ")
    print(f"σ_g = {sigma_g[i]:z6.1f} kPa ({loads.normal_stress[n]:z6.1f})")
assert np.allclose([w_g, v_g, sigma_g, tau_g], np.array(loads)[:, modes], atol=1e-6)

# %% [markdown]
# The library's values are in brackets. The largest displacement is in mode 1, which carries the tunnel
# sideways, and the largest stress is in mode 2. The second cell takes steps 4 to 6.

# %% tags=["worked"]
EA, kappa = E * thickness, R / thickness * np.log((2 * R + thickness) / (2 * R - thickness)) - 1
M, Q, N = np.zeros((3, len(theta)))
for i, n in enumerate(modes):
    # The ground (eq. 6) and the ring, in kPa/m.
    K = 4 * G / R if n == 1 else 2 * G / R * (2 * n + 1 - 2 * nu * (n + 1)) / (3 - 4 * nu)
    K_cross = 0 if n == 1 else 2 * G / R * (n + 2 - 2 * nu * (n + 1)) / (3 - 4 * nu)
    springs = np.array([[K, K_cross], [K_cross, K]])
    ring = EA / R**2 * np.array([[kappa * (n**2 - 1) ** 2 + 1, n], [n, n**2]])
    # Equilibrium, and then the forces by eq. 9.
    w, v = np.linalg.solve(ring + springs, np.array([sigma_g[i], tau_g[i]]) + springs @ [w_g[i], v_g[i]])
    M_n = EA * kappa * (n**2 - 1) * w
    M += M_n * np.sin(n * theta)
    Q += n * M_n / R * np.cos(n * theta)
    N += (EA / R * (w + n * v) - M_n / R) * np.sin(n * theta)
    print(f"Mode {n}: w = {1000 * w:z7.2f} mm, v = {1000 * v:z7.2f} mm, M = {M_n:z7.1f} kN·m/m")

series = seismic.ring_series(**site, ground_thickness=Hg, surface_displacement=surface_displacement)
print(f"By hand: M = {abs(M).max():.1f} kN·m/m, Q = {abs(Q).max():.1f} and N = {abs(N).max():.1f} kN/m")
print(f"Library: M = {series.max_moment:.1f} kN·m/m, Q = {series.max_shear:.1f}", end=" ")
print(f"and N = {series.max_axial:.1f} kN/m")
assert np.allclose([M, Q, N], [series.moment, series.shear, series.axial], atol=1e-4 * series.max_moment)

# %% [markdown]
# Mode 1 moves the ring a long way and does not bend it at all. Mode 2 gives nearly all the moment. Mode 3
# adds a little, because the ground is strained more at the invert than at the crown, and the rest hardly
# count.
#
# The paper solves the two equations by algebra (eqs. 10 to 13), which holds for *any* free field. The library
# does that in [`ring_response`](../tunnelkit/seismic/ring/modes.py). For the cosine of eq. 14, the averages
# of the first cell can be written with Bessel functions $J_n(\pi R/2H_g)$ (eq. 18). The result is the closed
# series of eqs. 19 to 21, which is [`ring_series`](../tunnelkit/seismic/ring/series.py). We call this
# solution *the series* from here on.
#
# ## A formula for hand calculation
#
# Since mode 2 does nearly everything, keep it alone, and make two simplifications.
#
# First, give the ground a uniform shear strain $\gamma$, the one that the free field has at the axis:
#
# $$\gamma = \frac{\tau(H)}{G} = \frac{\pi U_h}{2H_g}\sin\frac{\pi H}{2H_g}$$
#
# Then $U$ varies round the ring by $\gamma R\cos\theta$, and eqs. 16 and 17 give
# $v_{g2} = -w_{g2} = \gamma R/2$ and $\tau_{g2} = -\sigma_{g2} = G\gamma$. The right-hand sides of step 6
# become $-P$ and $+P$, where
#
# $$P = G\gamma + (K_2 - K'_2)\frac{\gamma R}{2} = \frac{4(1-\nu)}{3-4\nu}\,G\gamma \quad \text{(kPa)}$$
#
# Second, let the ring bend without shortening, so that $v_2 = -w_2/2$. Subtracting half of the second
# equation from the first removes the terms in $s\,(w_2 + 2v_2)$. With $s\kappa = EI/R^4$, what is left is
#
# $$\left(\frac{9EI}{R^4} + \frac{5}{4}K_2 - K'_2\right)w_2 = -\frac{3}{2}P$$
#
# Put in eq. 6 and solve for $w_2$:
#
# $$w_2 = -\gamma RC, \qquad C = \frac{4(1-\nu)GR^3}{(3-2\nu)GR^3 + 6(3-4\nu)EI}$$
#
# Eq. 9 turns $w_2$ into the moment. The second equation of step 6 gives the axial force, as
# $N_2 = R\,(P - K'_2w_2 - K_2v_2)/2 - M_2/R$. The greatest values are
#
# $$M = \frac{3EI}{R}\gamma C, \qquad Q = \frac{2M}{R}, \qquad N = Q\left(1 + \frac{GR^3}{6EI}\right)
# \qquad (29)$$
#
# The number $C$ says how much the ring ovals. It is 0 for a rigid ring, and 1/2 for a ring that ovals just as
# the free field does. For a very flexible ring it is between 1 and 4/3, because a hole deforms more than the
# soil that filled it. The library's version is [`approximate_forces`](../tunnelkit/seismic/ring/ovaling.py).
#
# ## The paper's four cases
#
# **Table 1.** Case 2 is deeper than case 1, case 3 is smaller, and case 4 has stiffer ground. The outer
# diameter is $2R + h$. The table's last column, the layer's natural frequency $V_s/4H_g$, is computed below
# it.

# %%
paper.cases()

# %%
comparison_table(paper.table_1())

# %% [markdown]
# **Table 2** gives the materials. Since $E = 2(1+\nu)\rho V_s^2$, each row can be checked against itself.

# %%
paper.materials()

# %%
comparison_table(paper.table_2())

# %% [markdown]
# **Table 3** gives the greatest forces when the bedrock is shaken by 100 Gal (1 m/s²) at the layer's natural
# frequency. First come the series' forces, with the paper's $U_h$ as input. Case 1 is the one that you worked
# above.

# %%
comparison_table(paper.table_3("series"))

# %% [markdown]
# Next come those of the hand formula, eq. 29.

# %%
comparison_table(paper.table_3("approximate"))

# %% [markdown]
# The paper tests both against a dynamic finite-element model. Here each is divided by the result of that
# model, with the ratio of the paper's own numbers in brackets.

# %%
paper.table_3_ratios()

# %% [markdown]
# Eq. 29 tends to be low, which is the unsafe side. The series is within about 5 %, except for the shear of
# case 2, whose invert almost touches the bedrock. The closing section returns to that case.
#
# **Fig. 7** shows the forces around the ring, with the ground moving to the right. Positive values are blue,
# and the moment is drawn on the face that it stretches.

# %%
plots.figure_7()

# %% [markdown]
# Moment and axial force peak a little below the lower diagonal, and shear at the invert, because the ground
# is strained more there than at the crown. Winkler springs hardly change the moment, but lose about a sixth
# to a third of the axial force.
#
# ## What governs the forces
#
# In design, $U_h$ comes from a velocity spectrum $S_v$ (m/s), which is the peak velocity of an oscillator
# that has the layer's natural period $T_s$ (s). That oscillator moves by $S_vT_s/2\pi$, and the surface of a
# uniform layer moves $4/\pi$ times as far:
#
# $$U_h = \frac{2}{\pi^2}S_vT_s, \qquad T_s = \frac{4H_g}{V_s} \qquad (23, 24)$$
#
# To compare tunnels of different sizes, the paper turns the forces into strains for each m/s of $S_v$. Of
# these, $M^*$ is the bending strain at the inner face, and all three are in s/m:
#
# $$M^* = \frac{M}{EA\kappa RS_v}\left(\frac{h}{2R-h} - \kappa\right), \qquad
# Q^* = \frac{Q}{EAS_v}, \qquad N^* = \frac{N}{EAS_v} \qquad (25)$$
#
# **Table 4** fixes $E$ = 31.4 GPa, $h/2R$ = 0.05, $\rho$ = 1.7 t/m³ and $\nu$ = 0.40. Only $2R/H_g$, $H/H_g$
# and $V_s$ are then left to vary. Two of the table's entries can be computed:

# %%
comparison_table(paper.table_4())

# %% [markdown]
# **Fig. 8.** The depth varies on the left, and the diameter on the right.

# %%
plots.figure_8()

# %% [markdown]
# Bending strains the lining more than axial force does, and depth matters more than diameter. $M^*$ has a
# peak near $V_s$ = 80 m/s. Very soft ground moves a lot but cannot bend the ring, while stiff ground could
# bend it but moves little.
#
# ## Explore
#
# ### One uniform layer
#
# The sliders start at case 1, and the diagrams keep their scale. Make the lining thicker and watch the moment
# *grow*: a stiffer ring attracts load. Raise $V_s$ with $U_h$ unchanged, and see which force grows most. Then
# move the tunnel towards the surface or the bedrock until the method objects.

# %%
widgets.uniform_site()

# %% [markdown]
# ### A lining that slips
#
# Outside Japan the same problem is checked with Wang's (1993) formulae for a lining that slips freely on the
# ground, and Park et al.'s (2009) for one that is bonded to it. They use the *flexibility ratio*
# $F = GR^3(1 - \nu_l^2)/3EI$, where $\nu_l$ = 0.2 is the lining's Poisson's ratio. A large $F$ means a ring
# that is flexible beside its ground.

# %%
widgets.ovaling()

# %% [markdown]
# At the starting $\nu$ = 0.45, slip barely matters for the moment; lower $\nu$ and it adds a good deal. In
# any soil it removes almost all the axial force of a flexible ring. Eq. 29 follows the bonded solution, and
# parts from it in stiff ground, where the ring's shortening begins to count.
#
# ### Two layers
#
# The paper leaves layered ground open. Since step 6 takes any free field, we can give it the first mode of a
# layered column, and average $G$ over the tunnel's height for the springs. Here is 25 m of soft soil on 25 m
# of stiffer soil, under $S_v$ = 0.8 m/s:

# %%
soft = ground.Layer(thickness=25, density=1.6, vs=120, poisson=0.45)
stiff = ground.Layer(thickness=25, density=1.6, vs=240, poisson=0.45)
seismic.first_mode(ground=ground.Ground(layers=[soft, stiff]), velocity_spectrum=0.8)

# %%
widgets.two_layers()

# %% [markdown]
# With the boundary at the axis, the upper half takes more of the bending. Move the boundary away from the
# ring, and see that a tunnel in the soft layer is bent much more than one in the stiff layer. Treat these
# numbers as a first estimate, as the warnings say: the real springs are soft above and stiff below.
#
# ## By finite elements
#
# The cells from here on take a few seconds each. The paper's dynamic model is a ring of beams in damped soil
# on an elastic bedrock. Its base is viscous, which means that dashpots there absorb the waves that travel
# down. [Ours](../tunnelkit/seismic/ring/harmonic.py) is of the same kind, with sides that carry the free
# field, so that without a tunnel it returns the one-dimensional solution. **Fig. 6** shows case 1, with its
# displacements twenty times as large.

# %%
elements.figure_6()

# %% [markdown]
# The ring leans into an oval as the ground around it shears. Below are the finite-element columns of
# **Table 3**. The forces are proportional to $U_h$, and ours is not quite the paper's, so the last column
# compares them at equal $U_h$.

# %%
compared.table_3()

# %% [markdown]
# At equal $U_h$, cases 1, 3 and 4 agree within 4 %. Here is **Fig. 7** again for cases 1 and 2, by our finite
# elements, with the series dashed. Close to the bedrock, in case 2, the series is still near in its peaks,
# but not in its shape at the invert.

# %%
elements.figure_7()

# %% [markdown]
# ### When to stop trusting the series
#
# The springs of step 5 belong to endless, uniform ground. A
# [static finite-element model](../tunnelkit/seismic/ring/finite_elements.py) needs no such assumption. So we
# can ask how wrong the series is for an 8 m ring near the surface, near a rigid bedrock, or across a boundary
# between two layers. The green band is ±5 %.

# %%
elements.plot_series_error()

# %% [markdown]
# The surface and the bedrock cost at most about a tenth, and a boundary is the real danger. When the lower
# layer is ten times as stiff, the series misses a third of the moment, and has nearly three times the axial
# force. When you run a case file, tunnelkit therefore uses the finite elements whenever the surface, the
# bedrock or a change of stiffness lies within a diameter of the ring, and designs with them.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** For case 1 ($G$ = 23 040 kPa, $\nu$ = 0.45, $R$ = 8 m, $h$ = 0.8 m, $E$ = 34.3 GPa, $H/H_g$ = 25/50,
# $U_h$ = 0.25 m), predict whether eq. 29 gives more or less moment than the worked cell. Then find it by
# hand. Does this ring oval more or less than the free field?
#
# <details><summary>Worked answer</summary>
#
# It gives less, 2240 against 2365 kN·m/m, because it leaves out mode 3. Since $C$ is above 1/2, the ring
# ovals more than the free field does, by nearly a half.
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
# **2.** The seismic bending stress $6M/h^2$ in that lining is 21 MPa, and you want to halve it. A colleague
# proposes to double the thickness at the same $R$. Would you accept that?
#
# <details><summary>Worked answer</summary>
#
# No. The ring becomes eight times as stiff, so its moment grows 2.6 times, and the stress falls by only a
# third for twice the concrete. Thickness is a poor cure for an imposed strain.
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
# **3.** Before you run anything, predict how the moment changes when the axis goes from 15 m to 35 m deep.
# Then change `depth` and run the worked cells.
#
# <details><summary>Worked answer</summary>
#
# In eq. 29 only the strain changes, as $\sin(\pi H/2H_g)$, so the deeper tunnel should carry nearly twice as
# much. The series gives a smaller ratio. It includes the strain's change across the ring, which adds more to
# the shallow tunnel than to the deep one.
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

# %% [markdown]
# **4.** A frame program usually offers only Winkler springs. Imitate it by setting `K_cross = 0` in the
# second worked cell. Which force suffers, and is the error on the safe side?
#
# <details><summary>Worked answer</summary>
#
# The axial force falls from 1452 to 1202 kN/m, so the frame program would underestimate it by a sixth. The
# cell's last line now fails, as it should. It holds again if you give the library the same springs:
#
# ```pycon
# >>> ring = seismic.ring_section(outer_diameter=16.8, thickness=0.8, youngs_modulus=34.3e6)
# >>> for springs in ("coupled", "winkler"):
# ...     found = seismic.ring_series(
# ...         section=ring, depth=25, ground_thickness=50, shear_modulus=23040,
# ...         poisson=0.45, surface_displacement=0.25, springs=springs)
# ...     print(f"{springs}: N = {found.max_axial:.0f} kN/m")
# coupled: N = 1452 kN/m
# winkler: N = 1202 kN/m
# ```
#
# </details>

# %% [markdown]
# ## Where we differ from the paper
#
# We worked from a transcription of the paper that has no figures. Our figures are rebuilt from the captions
# and the text, and Figs. 1 to 4, which are diagrams, are replaced by our own sketch and by step 5. We write
# $\theta$ for the paper's $\phi$, and count compression as positive where the paper counts tension.
#
# **Equations.** Eq. 9b has a misplaced bracket, eq. 10 is split into two fractions where it should be one,
# eq. 12 has a stray $\kappa$, and eq. 15 lacks the minus sign of $dU/dz$. Section 4 describes Winkler springs
# by $K_n = 0$ where it means $K'_n = 0$. We cannot tell a misprint from a slip of the transcription. The
# [Errata](../docs/errata.md) give the evidence for each correction.
#
# **The series in Table 3.** All twelve forces agree with the paper's within 0.5 %, but our axial forces are
# consistently a little lower. We have not found the cause. The Bessel series and the direct solution of
# step 6 give us the same number to twelve figures.
#
# **The ground's response in Table 3.** The paper took $U_h$ from its finite elements. A damped column of soil
# on Table 2's bedrock is a different and simpler model, and comes this close:

# %%
comparison_table(paper.table_3_ground())

# %% [markdown]
# The accelerations agree within 2 %, but our $U_h$ is 2 to 11 % larger, and so is that of our finite
# elements. That is why we give the series and eq. 29 the printed $U_h$.
#
# **Fig. 8.** The text does not say which ratios of depth and diameter the figure has, so ours are our own
# choice. The text does state some ranges. Ours differ a little from them, as a different choice allows:

# %%
paper.statements()

# %% [markdown]
# **The shear of case 2.** The invert of case 2 is 2 m above the bedrock. There the series' shear is 18 %
# below that of the paper's finite elements, and the paper blames the springs. Yet our finite elements, which
# include a mesh of the bedrock, also give a fifth less than the paper's, and agree with the series. The text
# does not say how much bedrock its mesh had. If we put the viscous base right under the soil, the difference
# goes:

# %%
compared.table_3(bedrock_thickness=0)

# %% [markdown]
# At 0.6 Hz a dashpot is far softer than the rock that it stands for, so such a base does not hold the soil
# under the invert. We infer that the 18 % belongs to the paper's finite elements, and not to the series.
