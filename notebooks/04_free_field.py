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
# # The free field: how far the ground moves
#
# Section 3.3 of the seismic guideline for shield tunnels and shafts. Equations carry its numbers; the words
# are ours. It follows the lesson on design motions.
#
# **Aims.** A tunnel is loaded by the ground's displacement, but a design motion gives an acceleration. You
# will learn the guideline's two ways from one to the other, and why soft soil makes both of them circular.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
outcrop_peak = 1.0  # m/s²
strain_ratio = 0.65  # effective over peak strain

# %%
from tunnelkit import seismic
from tunnelkit.analyses.site.figures import plot_profiles
from tunnelkit.analyses.site.motion_figures import plot_records
from tunnelkit.course.guideline import ground_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.course.guideline.teaching_site import rock_record, standard_response, teaching_ground
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## Soil softens
#
# The more a soil is strained, the lower its shear modulus and the more energy it loses. So the response
# depends on the stiffness, and the stiffness on the response.

# %%
plots.plot_soil_curves()

# %% [markdown]
# Look at the right panel. A stiffness curve implies a *strength*: the hyperbola never carries more than
# $G_0\gamma_r$. At large strain that hidden limit controls the answer, though nobody chose it, and it may be
# far from the soil's real strength. This is why tunnelkit warns beyond 1 %.

# %%
widgets.soil_curves()

# %% [markdown]
# ## The spectrum method
#
# Draw two curves of surface displacement against period, one for the motion and one for the ground. Only
# where they cross are both satisfied.
#
# **The motion.** Ground with period $T$ moves mostly at that period, so we want the part of the surface
# motion near $T$. A steady sine of amplitude $U$ drives a tuned oscillator to $U/2h$, and its displacement is
# $S_aT^2/4\pi^2$. Solving for $U$,
#
# $$U_s(T) = \frac{h\,T^2}{2\pi^2}\,S_a(T)\,C_N\,C_A \qquad (3.3\text{-}1)$$
#
# An earthquake is too short for full resonance, so the same spectrum needs more displacement: $C_N$ is 2 for
# a long motion and 3.5 for a short one. $C_A$ is 2 for Level 1, whose spectrum is not made for the site.
#
# With a surface record we can filter it instead. The guideline names no filter; ours is one octave wide.

# %%
plots.plot_displacement_spectra()

# %% [markdown]
# At that width the record lies mostly between the guideline's two values of $C_N$. The width matters:

# %%
widgets.narrow_band()

# %% [markdown]
# **The ground.** Assume that the stress has the first mode's shape, however soft the soil becomes:
#
# $$\tau(z) = \tau_{max}\sin\frac{\pi z}{2H}, \qquad \gamma = \frac{\tau}{G(\tau)}, \qquad
# U(z) = \int_z^H\gamma\,dz \qquad (3.3\text{-}2 \text{ to } 4)$$
#
# Each $\tau_{max}$ then gives a modulus for each sublayer, and a surface displacement
#
# $$U_n = \tau_{max}\sum_i\frac{2H}{\pi G_i}\left(\cos\frac{\pi z_{i-1}}{2H} - \cos\frac{\pi z_i}{2H}\right)
# \qquad (3.3\text{-}5)$$
#
# It gives a period too. With $t_i$ four times the travel time down to boundary $i$, that boundary's
# reflection coefficient $S_i = (Z_{i+1} - Z_i)/(Z_{i+1} + Z_i)$, $Z = \rho V_s$ and $s_m = \sum S_it_i^m$,
#
# $$T_n = \frac{3s_3 + \sqrt{9s_3^2 - 8s_2s_4}}{4s_2} \qquad (3.3\text{-}6 \text{ to } 8)$$
#
# Our copy of the guideline has the factor of eq. 3.3-5 inverted and the sign of $S_i$ reversed, which halves
# the period of a single layer (`docs/errata.md`). How good is the corrected formula?

# %%
plots.plot_period_formula()

# %% [markdown]
# It is exact for one layer. Where the ground stiffens with depth it is long, but better than $4\sum H/V_s$.
# With a soft layer under a stiff one it falls short, and softening makes just such layers. So the exact
# period always stands beside it, and `period="exact"` uses that instead.
#
# The two curves can meet at so shallow an angle that a few percent of period doubles the displacement;
# tunnelkit finds both crossings, and warns.

# %%
widgets.period_formula()

# %% [markdown]
# **The crossing**, for 12 m of sand on 18 m of clay under Level 1. The band is the range in which the
# guideline looks, one to four times the elastic period.

# %%
plots.plot_spectrum_method()

# %% [markdown]
# Notice that the ground's curve starts at its elastic period and steepens as the soil softens. The state at
# the crossing:

# %%
ground = teaching_ground()
standard_response(ground)

# %%
plot_profiles(standard_response(ground))

# %% [markdown]
# The stress is smooth, and the strain gathers where the stress is high for the stiffness. Strengthen the
# motion or weaken the clay, and the crossing runs to the right, until it leaves the band.

# %%
widgets.spectrum_method()

# %% [markdown]
# ## Multiple reflection
#
# With a record, no shape need be assumed. At each frequency a linear layer holds one rising and one falling
# wave. The surface reflects everything, and displacement and stress are continuous at each boundary, so both
# amplitudes follow layer by layer. A Fourier transform then gives every history.
#
# The soil is not linear, so we look for the linear soil that is *equivalent*: solve, read $G$ and $h$ from
# the curves at 0.65 of each sublayer's peak strain, and repeat until nothing changes. This is the method of
# the program SHAKE. Here is a synthetic record of Level 1 on a rock outcrop:

# %%
response = seismic.equivalent_linear(ground=ground, record=rock_record(), applied_at="outcrop")
plot_records({"Surface": response.surface_record, "Outcrop": response.outcrop_record})

# %% [markdown]
# The surface rings at the softened ground's period.
#
# It matters where a record was made. On an *outcrop* the rising wave is doubled by the free surface. *Within*
# the ground, at the top of the rock, the falling wave nearly cancels it at resonance. Take one for the other
# and no energy leaves through the base:

# %%
mistaken = seismic.equivalent_linear(ground=ground, record=rock_record(), applied_at="within")
round(1000 * response.surface_displacement), round(1000 * mistaken.surface_displacement)

# %% [markdown]
# Those are the surface displacements, in mm. A *surface* record is taken down through the layers
# (deconvolution), and should give back the outcrop's peak, in m/s²:

# %%
back = seismic.equivalent_linear(ground=ground, record=response.surface_record, applied_at="surface")
round(back.outcrop_acceleration, 2), round(response.outcrop_acceleration, 2)

# %% [markdown]
# Going down undoes the damping, which magnifies high frequencies without limit. A real record's noise would
# blow up, so tunnelkit caps the gain and warns when the cap matters.
#
# These are the peaks over time, for an outcrop peak of 1 m/s²:

# %%
plots.plot_multiple_reflection(peak=outcrop_peak, strain_ratio=strain_ratio)

# %% [markdown]
# Raise the peak. The surface acceleration grows less than in proportion, as the soil softens and damps.

# %%
widgets.multiple_reflection()

# %% [markdown]
# ## Into the ring
#
# Peaks at different depths come at different times, so their difference is no load. The ring takes the whole
# field at one instant, when crown and invert are furthest apart, with the softened stiffness:

# %%
section = seismic.ring_section(outer_diameter=6, thickness=0.3, youngs_modulus=34.5e6)
ring = seismic.analyse_ring(ground=ground, section=section, depth=20, free_field=response.free_field(17, 23))
round(float(ring.max_moment)), round(float(ring.max_axial))

# %% [markdown]
# Those are the greatest moment, in kN·m/m, and the greatest axial force, in kN/m.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** Ground with a period of 0.8 s meets a Level 1 spectrum of 2.5 m/s² at 5 % damping. How far does its
# surface move?
#
# <details><summary>Worked answer</summary>
#
# Eq. 3.3-1 with $C_N = C_A = 2$, in mm:
#
# ```pycon
# >>> from math import pi
# >>> round(1000 * 0.05 * 0.8**2 / (2 * pi**2) * 2.5 * 2 * 2, 1)
# 16.2
# >>> spectrum = seismic.JraSpectrum(level="1", ground_type="II")
# >>> print(f"{1000 * seismic.SpectrumDisplacement(spectrum=spectrum, c_n=2, c_a=2)(0.8):.1f}")
# 16.2
# ```
#
# </details>

# %% [markdown]
# **2.** A sand has $G_0$ = 50 MPa and $\gamma_r$ = 0.1 %. What strain carries a stress of 25 kPa, and of 45
# kPa?
#
# <details><summary>Worked answer</summary>
#
# From $\tau = G_0\gamma/(1 + \gamma/\gamma_r)$, $\gamma = \gamma_r\tau/(G_0\gamma_r - \tau)$. The hidden
# strength is 50 kPa, and near it the strain runs away. In percent:
#
# ```pycon
# >>> [round(0.1 * stress / (50 - stress), 2) for stress in (25, 45)]
# [0.1, 0.9]
# >>> from tunnelkit.ground import HyperbolicCurve
# >>> curve = HyperbolicCurve(reference_strain=0.001, max_damping=0.2)
# >>> print(f"{50e3 * curve.modulus_at(0.009) * 0.009:.1f} kPa")
# 45.0 kPa
# ```
#
# </details>

# %% [markdown]
# **3.** Compare $4\sum H/V_s$, eq. 3.3-6 and the exact period for 10 m at 100 m/s over 20 m at 300 m/s.
#
# <details><summary>Worked answer</summary>
#
# The travel time is far too long here, since the stiff layer hardly takes part. Eq. 3.3-6 is nearer, but
# still a fifth too long.
#
# ```pycon
# >>> from tunnelkit.ground import Ground, Layer
# >>> two = Ground(layers=[Layer(thickness=h, vs=v, density=1.8) for h, v in ((10, 100), (20, 300))])
# >>> exact = seismic.first_mode(ground=two, surface_displacement=0.1).natural_period
# >>> formula = seismic.approximate_period(ground=two)
# >>> print(f"{4 * (10 / 100 + 20 / 300):.3f}, {formula:.3f} and {exact:.3f} s")
# 0.667, 0.611 and 0.512 s
# ```
#
# </details>
