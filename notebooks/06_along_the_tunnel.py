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
# # Forces along the tunnel
#
# Sections 3.5 and 3.6 of the seismic guideline for shield tunnels and shafts. Equations, figures and tables
# carry its numbers; the words are ours. It follows the lesson on the free field.
#
# **Aims.** You will learn how fast a wave travels along the surface, which wave strains a tunnel most, how
# stiff the ground's grip is, and what the ring joints change. You need the beam on an elastic foundation.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
diameter = 6.0  # m
joint_stiffness = 6.0  # of one ring joint, GN/m

# %%
from tunnelkit import seismic
from tunnelkit.course.guideline import printed as guideline
from tunnelkit.course.guideline import tunnel_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## Surface waves
#
# If all the ground along a tunnel moved together, the tunnel would not notice. It is strained because a wave
# arrives at one place before another. A *Rayleigh* wave moves the ground along its path and vertically, and
# so stretches the tunnel and bends it vertically. A *Love* wave moves it sideways.
#
# Their speed depends on the period, since a long wave reaches down into faster ground. Haskell's method ties
# the displacement and stress at the two faces of each layer by a matrix. A surface wave is a speed at which
# the stack of layers vibrates with no load on it. tunnelkit writes each layer as a stiffness matrix, starts
# from a speed that is too slow, and finds where the stack first stops being stable. That is the fundamental
# mode, however close the next one lies.
#
# For 12 m of sand (170 m/s) on 18 m of clay (230 m/s), on rock (500 m/s):

# %%
plots.plot_phase_velocities()

# %% [markdown]
# Short waves see only the sand, and long ones only the rock. Make the clay slower than the sand, and the
# shortest waves travel inside the clay instead.

# %%
widgets.phase_velocities()

# %% [markdown]
# ## Which wave
#
# A wave of period $T$, speed $p$ and amplitude $U$ has the length, strain and curvature
#
# $$L = Tp, \qquad \varepsilon = U\frac{2\pi}{L}, \qquad \lambda = U\left(\frac{2\pi}{L}\right)^2
# \qquad (3.5\text{-}3, 1, 2)$$

# %%
seismic.TravellingWave(period=1.0, phase_velocity=400, displacement=0.05)

# %% [markdown]
# Long waves move far but gently, and short ones sharply but little. With $U = U_s(T)$ from the lesson on the
# free field, the guideline takes the period that makes $\varepsilon$, or $\lambda$, greatest.
#
# ## Ground springs
#
# The tunnel is tied to the moving ground by springs, in kN/m for each metre of its length. **Table 3.6-1**
# collects six rules. Here they are over $G$, for a 6 m tunnel in 30 m of ground with $G$ = 50 MPa, under a
# 200 m wave:

# %%
guideline.table_3_6_1()

# %% [markdown]
# They differ by a factor of 3 to 16. Two needed a reading. The water works' formula agrees with the text only
# as $1.3H^{-0.4}D^{0.25}G$ and $2.3H^{-0.4}D^{0.25}G$, with $D$ in cm. The gas spring, which the text says is
# independent of $G$, is probably $0.6\pi D$ in kgf/cm². **Fig. 3.6-1**, with the text's pipes shaded:

# %%
plots.figure_3_6_1()

# %% [markdown]
# Notice how little the diameter matters: sixteen times as much only doubles the spring.

# %%
widgets.waterworks_springs()

# %% [markdown]
# The last rule is Koike's, from elasticity, and exists only as figures that we do not have. So we derive our
# own. Bond a cylinder of radius $a$ into an infinite solid and move it as $e^{i(\omega t - kx)}$. The solid
# answers with potentials that fall off as the Bessel functions $K_n(pr)$ and $K_n(sr)$, where
# $p^2 = k^2 - \omega^2/V_p^2$ and $s^2 = k^2 - \omega^2/V_s^2$. Fit them to the wall, sum the traction, and
# for movement along the axis
#
# $$k_A = \frac{K_A}{G} = \frac{2\pi a\,(k^2 - s^2)}
# {k^2\dfrac{K_0(pa)}{pK_1(pa)} - s\dfrac{K_0(sa)}{K_1(sa)}}$$
#
# Sideways movement goes the same way with $n = 1$. A wave faster than $V_s$ radiates energy, and the spring
# is then complex. In place of **Figs. 3.6-2 and 3.6-3**:

# %%
plots.figures_3_6_2_and_3()

# %% [markdown]
# Notice that a static spring grows with $D/L$: a shorter wave moves less of the ground with it.

# %%
widgets.cylinder_springs()

# %% [markdown]
# And in place of **Fig. 3.6-4**:

# %%
plots.figure_3_6_4()

# %% [markdown]
# Notice that the spring falls as the wave lengthens, and is the stiffer the wider the tunnel.
#
# Beside the ranges that the text states. For $k_A$ it says only "small", "usual" and "large", so those ratios
# $D/L$ are our choice, and the comparison shows a trend and no more.

# %%
guideline.spring_statements()

# %% [markdown]
# Our axial spring behaves as the text describes. **Our transverse spring does not.** The text has it falling
# as the diameter grows, and greatest for a wave at $V_s$. Ours rises slowly with the diameter, and is zero at
# $V_s$, where a shear wave carries the cylinder along for free. Ours agrees with Kelvin's point load for a
# thin cylinder, and with the plane solution for a very fast wave. We cannot say what Koike's definition or
# model has that ours lacks, so the report names this spring as ours.
#
# ## The tunnel as a beam
#
# A beam on springs, with $k = 2\pi/L$, follows the ground only in part:
#
# $$N = \frac{EA\,\varepsilon}{1 + EA\,k^2/K_A}, \qquad
# M = \frac{EI\,\lambda}{1 + EI\,k^4/K_B}, \qquad Q = Mk$$
#
# A segmental tunnel has two stiffnesses. Pushed, its rings bear on each other. Pulled, the bolts of each
# joint, $K_j$, are in series with the ring, $K_s = EA/l$. In bending one side is pushed and the other pulled,
# and the neutral axis moves by $r\sin\psi$ towards the stiff side:
#
# $$EA_t = \frac{EA}{1 + K_s/K_j}, \qquad \psi + \cot\psi = \pi\left(\frac12 + \frac{K_j}{K_s}\right), \qquad
# EI_{eq} = \frac{EI\cos^3\psi}{\cos\psi + (\pi/2 + \psi)\sin\psi}$$

# %%
plots.plot_joints()

# %% [markdown]
# Ordinary bolts are at 0.01 to 0.1 on this axis, so the joints remove most of the stiffness. For rings 6.2 m
# across and 1 m wide, with 17 bolts:

# %%
lining = {"outer_diameter": 6.2, "thickness": 0.35, "youngs_modulus": 34.5e6}
seismic.jointed_tube(**lining, ring_width=1, joint_stiffness=17 * 353.4e3)

# %% [markdown]
# Along one wave the tunnel is pushed in places and pulled in others. tunnelkit solves each zone with its own
# stiffness and joins them, which gives somewhat more compression than the formula for $N$ above.
#
# Now all of it, for a 6 m tunnel under Level 1. The dots are the guideline's waves.

# %%
plots.plot_tunnel_forces(diameter, joint_stiffness)

# %% [markdown]
# The dots are not the peaks of the forces. A tunnel follows a long wave better than a short one, so it is
# loaded most at a longer period than the ground is strained most. tunnelkit reports the greatest over all
# periods, with the guideline's beside it. Here the compression is still rising at 5 s, hence the warning.
# Widen the tunnel, and the guideline's wave misses most of the moment.
#
# Stiffen the joints: they open less, and the tension and the moment rise.

# %%
widgets.tunnel_forces()

# %% [markdown]
# ## Not reproduced
#
# Figs. 3.5-1 and 3.5-2 show phase velocities measured in Osaka, which are not in the text. A measured curve
# goes into a case under `[waves]`.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** A wave of 1 s and 50 mm travels at 400 m/s. Find the ground's strain, and show that only the ratio of
# two velocities matters.
#
# <details><summary>Worked answer</summary>
#
# $\varepsilon = 2\pi U/Tp$ is the particle velocity $2\pi U/T$ over the phase velocity. In percent:
#
# ```pycon
# >>> from math import pi
# >>> round(100 * (2 * pi * 0.05 / 1.0) / 400, 4)
# 0.0785
# >>> wave = seismic.TravellingWave(period=1.0, phase_velocity=400, displacement=0.05)
# >>> print(f"{100 * wave.strain:.4f}")
# 0.0785
# ```
#
# </details>

# %% [markdown]
# **2.** What share of its axial stiffness does the lesson's jointed tube (6.2 m, 0.35 m, 34.5 GPa, 17 bolts
# of 353.4 MN/m, rings of 1 m) keep in tension?
#
# <details><summary>Worked answer</summary>
#
# Ring and joint are springs in series, and the joint is by far the softer.
#
# ```pycon
# >>> from math import pi
# >>> ring = 34.5e6 * pi * (6.2 - 0.35) * 0.35
# >>> round(1 / (1 + ring / (17 * 353.4e3)), 4)
# 0.0264
# >>> tube = seismic.jointed_tube(outer_diameter=6.2, thickness=0.35, youngs_modulus=34.5e6,
# ...                             ring_width=1, joint_stiffness=17 * 353.4e3)
# >>> print(f"{tube.tension_stiffness / tube.compression_stiffness:.4f}")
# 0.0264
# ```
#
# </details>

# %% [markdown]
# **3.** For a given amplitude $U$, which wavelength gives the greatest axial force in a tube with $EA$ =
# 2.2×10⁸ kN on springs of 75 000 kPa?
#
# <details><summary>Worked answer</summary>
#
# $N = EA\,Uk/(1 + EAk^2/K_A)$ is greatest where $k^2 = K_A/EA$. There the tunnel follows just half of the
# ground's strain. In m:
#
# ```pycon
# >>> import numpy as np
# >>> round(2 * np.pi * (2.2e8 / 75e3) ** 0.5)
# 340
# >>> k = 2 * np.pi / (length := np.arange(50, 1000))
# >>> int(length[np.argmax(k / (1 + 2.2e8 * k**2 / 75e3))])
# 340
# ```
#
# </details>
