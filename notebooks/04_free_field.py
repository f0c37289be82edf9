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
# This lesson covers section 3.3 of the seismic guideline for shield tunnels and shafts, and follows the
# lesson on design motions. Numbered equations carry the guideline's numbers; the words and the derivations
# are ours.
#
# **Aims.** You will derive and work the guideline's two ways from a design motion to the ground's
# displacement: multiple reflection, which takes a record, and the spectrum method, which takes a spectrum.
# You will see why soft soil makes both of them iterate. You need the response spectrum, complex numbers, and
# the idea of a Fourier transform.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
outcrop_peak = 1.0  # m/s², of the record for multiple reflection
strain_ratio = 0.65  # effective over peak strain
spectrum_scale = 1.0  # times the Level 1 spectrum, for the spectrum method

# %%
import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.site.figures import plot_profiles
from tunnelkit.analyses.site.motion_figures import plot_records
from tunnelkit.course.guideline import widgets
from tunnelkit.course.guideline.teaching_site import outcrop_response, standard_response, teaching_ground
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A tunnel is light, and the ground holds it on every side, so it does not swing as a building does. It is
# bent because the ground at its crown moves further than the ground at its invert. We therefore need the
# horizontal displacement at each depth of the ground with no tunnel in it, which is called the *free field*.
# A design motion gives only an acceleration, at the surface or on the rock.
#
# Our site is made up. It has 12 m of sand (1.8 t/m³, with a shear wave speed of 170 m/s) on 18 m of clay (1.7
# t/m³, 230 m/s), on rock (2.1 t/m³, 500 m/s).

# %% [markdown]
# ## Soil softens
#
# Let $\tau$ (kPa) be the shear stress and $\gamma$ the shear strain. Their ratio at the tip of a cycle is the
# secant shear modulus $G = \tau/\gamma$ (kPa). The more a soil is strained, the further $G$ falls below its
# initial value $G_0$, and the higher its damping ratio $h$ rises. The simplest description is the
# *hyperbolic* curve:
#
# $$\frac{G}{G_0} = \frac{1}{1 + \gamma/\gamma_r}, \qquad h = h_0 + h_{max}\left(1 - \frac{G}{G_0}\right)$$
#
# The reference strain $\gamma_r$ is the strain at which half of the stiffness is gone. Both of our soils have
# $\gamma_r$ = 0.2 %, a least damping $h_0$ = 0.02, and $h_{max}$ = 0.2. Put $\gamma = \tau/G$ into the first
# formula and multiply out, and you have the modulus in terms of the stress:
#
# $$G = G_0 - \tau/\gamma_r$$
#
# So the modulus vanishes at $\tau = G_0\gamma_r$. A stiffness curve implies a *strength*, which nobody chose
# and which may be far from the soil's real one. The right panel below shows it. At large strain it controls
# the answer, and that is why tunnelkit warns beyond a strain of 1 %. The sliders move Darendeli's empirical
# curve, in which deeper and more plastic soil stays stiff for longer.

# %%
widgets.soil_curves()

# %% [markdown]
# The response depends on the stiffness, and the stiffness depends on the response. Each method below has to
# break that circle.

# %% [markdown]
# ## Multiple reflection
#
# The guideline prefers this method where there is a record and the ground is well known.
#
# **Step 1: the wave equation.** Let $u(z, t)$ (m) be the horizontal displacement at the depth $z$ (m) and the
# time $t$ (s), in soil of density $\rho$ (t/m³). Cut out a slice of thickness $dz$ and unit area. The
# stresses on its two faces differ by $(\partial\tau/\partial z)\,dz$, and that difference accelerates its
# mass $\rho\,dz$. With $\tau = G\,\partial u/\partial z$,
#
# $$\rho\frac{\partial^2u}{\partial t^2} = \frac{\partial\tau}{\partial z} = G\frac{\partial^2u}{\partial
# z^2}$$
#
# **Step 2: one frequency in one layer.** Take a steady vibration of frequency $\omega$ (rad/s), in which
# everything varies as $e^{i\omega t}$. The equation becomes $d^2u/dz^2 = -k^2u$, with the wavenumber
# $k = \omega/V_s$ (1/m) and the wave speed $V_s = \sqrt{G/\rho}$ (m/s). With $z$ measured from the top of the
# layer, its solution is
#
# $$u = Ae^{ikz} + Be^{-ikz}, \qquad \gamma = ik\left(Ae^{ikz} - Be^{-ikz}\right), \qquad \tau = i\omega
# Z\left(Ae^{ikz} - Be^{-ikz}\right)$$
#
# The term in $A$ (m) is a rising wave, because its phase $\omega t + kz$ stays the same only if $z$ falls as
# time goes on. The term in $B$ (m) is a falling wave. In the stress we have used $Gk = \omega Z$, where
# $Z = \rho V_s$ (kPa·s/m) is the layer's *impedance*.
#
# Damping makes the stress run ahead of the strain. We allow for it by replacing $G$ with the complex modulus
# $G(\sqrt{1 - 4h^2} + 2ih)$, whose size is still $G$. Then $V_s$, $k$ and $Z$ are complex, and each wave
# fades as it travels.
#
# **Step 3: the surface.** Number the layers $j = 1, 2, \dots$ from the top. The surface carries no stress, so
# $A_1 = B_1$: it reflects the whole wave. We do not know the size yet, so we take $A_1 = B_1 = 1$ and scale
# it afterwards.
#
# **Step 4: a boundary.** At the foot of layer $j$, whose thickness is $H_j$ (m), the two waves have become
# $A' = A_je^{ik_jH_j}$ and $B' = B_je^{-ik_jH_j}$. The layer below must have the same displacement and the
# same stress there:
#
# $$A_{j+1} + B_{j+1} = A' + B', \qquad Z_{j+1}(A_{j+1} - B_{j+1}) = Z_j(A' - B')$$
#
# Divide the second equation by $Z_{j+1}$, and write $\alpha_j = Z_j/Z_{j+1}$. The sum and the difference of
# the two equations are then the working equations:
#
# $$A_{j+1} = \frac{1 + \alpha_j}{2}A' + \frac{1 - \alpha_j}{2}B', \qquad B_{j+1} = \frac{1 - \alpha_j}{2}A' +
# \frac{1 + \alpha_j}{2}B'$$
#
# Applied layer by layer, they reach the rock's waves $A_r$ and $B_r$. Every reflection, however often
# repeated, is already in them.
#
# **Step 5: the record.** Where the same rock comes to the surface as an *outcrop*, the same rising wave is
# wholly reflected, and the motion is $2A_r$. So the surface of the soil moves $(A_1 + B_1)/2A_r = 1/A_r$
# times as much as the outcrop. For one undamped layer, step 4 gives $A_r = \cos kH + i\alpha\sin kH$, and the
# amplification is
#
# $$\frac{1}{|A_r|} = \frac{1}{\sqrt{\cos^2kH + \alpha^2\sin^2kH}}$$
#
# It peaks at $1/\alpha$ when $kH = \pi/2$, which is at the natural period $4H/V_s$.
#
# A record is a sum of such vibrations, and its Fourier transform gives the acceleration $\hat a(\omega)$ of
# each. The outcrop's displacement is $-\hat a/\omega^2$. So we multiply the strain of step 2 by
# $-\hat a/(2A_r\omega^2)$, and transform back to get its history.
#
# **Step 6: soften and repeat.** All of this needs linear soil, so we look for the linear soil that is
# *equivalent* to the real one. Cut the layers into thin sublayers, solve, and find the peak strain at the
# middle of each. The peak comes only once, so read $G$ and $h$ from the curves at a fraction of it, usually
# 0.65. Repeat until nothing changes. This is the method of the program SHAKE.
#
# ### Work it
#
# The record is a synthetic one of Level 1, on the outcrop. We take the sublayers from the library, so that
# the two answers can be compared. The last entry of `density` and `G0` is the rock's. The library's solvers
# are [shear_waves.py](../tunnelkit/seismic/site/shear_waves.py) for steps 2 to 5, and
# [equivalent_linear.py](../tunnelkit/seismic/site/equivalent_linear.py) for step 6.

# %%
ground, response = teaching_ground(), outcrop_response(outcrop_peak, strain_ratio)
record, column, rock = response.record, response.column, ground.bedrock
H = column.thickness
density = np.append(column.density, rock.density)
G0 = np.append(column.initial_modulus, rock.density * rock.vs**2)
print(f"{len(H)} sublayers, and {record.samples} samples at {record.time_step} s")

# %% tags=["worked"]
# Zeros pad the record to 4096 samples, so that the ground comes to rest. We cannot divide by ω = 0.
omega = np.maximum(2 * np.pi * np.fft.rfftfreq(4096, record.time_step), 1e-3)
outcrop, peak_strain = np.fft.rfft(record.acceleration, 4096), np.full(len(H), 1e-4)
for _ in range(100):
    ratio = 1 / (1 + strain_ratio * peak_strain / 0.002)  # step 6: G/G0 and h from the curves
    h = np.append(0.02 + 0.2 * (1 - ratio), rock.damping)
    vs = np.sqrt(G0 * np.append(ratio, 1) * (np.sqrt(1 - 4 * h**2) + 2j * h) / density)
    A, B, strains = 1, 1, []  # step 3
    for j in range(len(H)):
        half = np.exp(0.5j * omega / vs[j] * H[j])  # exp(ikz) at the middle of the sublayer
        strains.append(1j * omega / vs[j] * (A * half - B / half))  # step 2
        A, B, alpha = A * half**2, B / half**2, density[j] * vs[j] / (density[j + 1] * vs[j + 1])
        A, B = ((1 + alpha) * A + (1 - alpha) * B) / 2, ((1 - alpha) * A + (1 + alpha) * B) / 2  # step 4
    histories = np.fft.irfft(np.array(strains) * -outcrop / (2 * A * omega**2))  # step 5
    previous, peak_strain = peak_strain, np.abs(histories).max(axis=1)
    if np.allclose(peak_strain, previous, rtol=1e-3):
        break

moved = np.abs(H @ histories).max()  # the strains add up to the surface's displacement past the rock
print(f"surface: {1000 * moved:.1f} mm here, {1000 * response.surface_displacement:.1f} in the library")
assert np.isclose(moved, response.surface_displacement, rtol=0.01)

# %% [markdown]
# Compare the surface's record with the outcrop's. The outcrop's spectrum is flat, and the surface's has a
# peak near 0.6 s, the period of the softened ground.

# %%
plot_records({"Surface": response.surface_record, "Outcrop": response.outcrop_record})

# %% [markdown]
# The next figure shows the peak over time at each depth. Raise the outcrop's peak, and read the surface's
# acceleration in the title. It grows less than in proportion, because the soil softens and damps. The strain
# at the foot of the sand grows more than in proportion.

# %%
widgets.multiple_reflection()

# %% [markdown]
# ### It matters where a record was made
#
# An instrument on an outcrop records $2A_r$. One in a borehole, *within* the ground at the top of the rock,
# records $A_r + B_r$. At resonance the falling wave nearly cancels the rising one, so a borehole record is
# weak at just that period. If you apply an outcrop record as though it were made within, you hold the base to
# that motion, and no energy can leave into the rock.
#
# A *surface* record is $A_1 + B_1$. Scaling to that takes the record down through the layers, which is called
# *deconvolution*. Our own surface record should give the outcrop's peak back.

# %%
options = {"ground": ground, "strain_ratio": strain_ratio}
mistaken = seismic.equivalent_linear(record=record, applied_at="within", **options)
back = seismic.equivalent_linear(record=response.surface_record, applied_at="surface", **options)
print(f"taken as within, the record moves the surface {1000 * mistaken.surface_displacement:.0f} mm")
print(f"taken down from the surface, the outcrop's peak is {back.outcrop_acceleration:.2f} m/s²")

# %% [markdown]
# The mistake about doubles the displacement. Deconvolution works here, but it has a danger: going down undoes
# the damping, which magnifies high frequencies without limit. The noise in a real record would blow up, so
# tunnelkit caps the gain, and warns when the cap matters.

# %% [markdown]
# ## The spectrum method
#
# Often there is no record, but only a spectrum at the surface. The guideline then draws two curves of the
# surface's displacement against the period $T$ (s). One says how far this *motion* moves ground of each
# period. The other says how far this *ground* must move to soften to each period. Both hold only where they
# cross.
#
# **Step 1: the motion's curve.** Ground with the period $T$ moves mostly at that period, so take the
# surface's motion as a steady sine of amplitude $U_s$ (m) and frequency $\omega = 2\pi/T$. Stand on it the
# spectrum's oscillator of the same period, with the damping $h_s$. At resonance the oscillator's spring and
# inertia cancel, and its dashpot alone balances the ground's acceleration: $2h_s\omega^2u_0 = \omega^2U_s$,
# where $u_0$ (m) is its amplitude. The spectrum $S_a$ (m/s²) tells us that $u_0 = S_a/\omega^2$. So
# $U_s = 2h_sS_a/\omega^2$, and with two corrections
#
# $$U_s(T) = \frac{h_sT^2}{2\pi^2}\,S_a(T)\,C_N\,C_A \qquad (3.3\text{-}1)$$
#
# An earthquake is too short for full resonance, so it needs more displacement than a steady sine to give the
# same spectrum. The factor $C_N$ allows for that. It is 2 for Level 1 and for the long motion of magnitude 8,
# and 3.5 for the short motion of magnitude 7. The factor $C_A$ is 2 for Level 1, whose spectrum lacks the
# site's own amplification, and 1 for a Level 2 motion that was made for the site.
#
# With a surface record we can find $U_s$ directly: filter out all but a band of periods around $T$, and take
# the peak displacement. With a band one octave wide, the record lies mostly between the guideline's two
# values of $C_N$. Move the slider to see how much the width matters.

# %%
widgets.narrow_band()

# %% [markdown]
# **Step 2: the ground's displacement.** From here on, $z$ is the depth from the surface, and $H$ (m) is the
# depth of the rock. Uniform ground in its first mode moves as $\cos(\pi z/2H)$, so its stress is a sine. The
# guideline assumes that the stress keeps this shape in layered ground, however soft the soil becomes. With
# $\tau_{max}$ (kPa) the stress on the rock, and the displacement $U$ (m) counted from the rock,
#
# $$\tau(z) = \tau_{max}\sin\frac{\pi z}{2H}, \qquad \gamma = \frac{\tau}{G(\tau)}, \qquad U(z) =
# \int_z^H\gamma\,dz \qquad (3.3\text{-}2 \text{ to } 4)$$
#
# This breaks the circle, because choosing $\tau_{max}$ fixes the stress at each depth, and so the modulus.
# Let sublayer $j$ lie between the depths $z_{j-1}$ and $z_j$, with the modulus $G_j$ read at its middle. The
# sine integrates to a cosine in each, and the surface moves
#
# $$U_n = \tau_{max}\sum_j\frac{2H}{\pi G_j}\left(\cos\frac{\pi z_{j-1}}{2H} - \cos\frac{\pi z_j}{2H}\right)
# \qquad (3.3\text{-}5)$$
#
# **Step 3: the ground's period.** The ground resonates where $|A_r|$ is least. Take the common factor out of
# the working equation of multiple reflection:
#
# $$A_{j+1} = \frac{1 + \alpha_j}{2}A'\left(1 + S_j\frac{B'}{A'}\right), \qquad S_j = \frac{1 - \alpha_j}{1 +
# \alpha_j} = \frac{Z_{j+1} - Z_j}{Z_{j+1} + Z_j} \qquad (3.3\text{-}8)$$
#
# Here $S_j$ is the boundary's *reflection coefficient*. Let $t_j$ (s) be four times the travel time from the
# surface down to that boundary:
#
# $$t_j = 4\sum_{l \le j}\frac{H_l}{V_{s,l}} \qquad (3.3\text{-}7)$$
#
# If we neglect damping and the reflections in between, the falling wave is just the rising one after a trip
# to the surface and back, which takes $t_j/2$. So $B'/A' = e^{-i\pi t_j/T}$. Multiply the brackets of all the
# boundaries and drop the products of two coefficients. Then $|A_r|$ is proportional to
# $1 + \sum S_j\cos(\pi t_j/T)$. At its least, its derivative with respect to $1/T$ is zero:
#
# $$\sum_jS_jt_j\sin\frac{\pi t_j}{T} = 0$$
#
# To solve this by hand, replace $\sin\pi x$ by a multiple of the cubic $x(1 - x)(2 - x) = 2x - 3x^2 + x^3$,
# which has the same first three zeros. With the sums $s_m = \sum S_jt_j^m$, the condition becomes the
# quadratic $2s_2T^2 - 3s_3T + s_4 = 0$. Its greater root is the natural period:
#
# $$T_n = \frac{3s_3 + \sqrt{9s_3^2 - 8s_2s_4}}{4s_2} \qquad (3.3\text{-}6)$$
#
# For one layer this gives $T_n = t_1 = 4H/V_s$, which is exact. If the root is imaginary, the guideline drops
# layers from the bottom until it is real.
#
# **Step 4: the crossing.** Each $\tau_{max}$ gives one point $(T_n, U_n)$ of the ground's curve. If $U_n$ is
# less than $U_s(T_n)$, the motion asks for more, so the stress must be raised. Otherwise it must be lowered.
#
# ### Work it
#
# The cell halves the interval of stress thirty times. It starts between zero and the stress at which the
# first sublayer has no modulus left. The library's solvers are
# [spectrum_method.py](../tunnelkit/seismic/site/spectrum_method.py) and
# [natural_period.py](../tunnelkit/seismic/site/natural_period.py).

# %% tags=["worked"]
spectrum = seismic.JraSpectrum(level="1", ground_type="II", zone_factor=spectrum_scale)
z, k = column.boundaries, np.pi / (2 * ground.thickness)
shape = np.sin(k * (z[:-1] + z[1:]) / 2)
low, high = 0, np.min(G0[:-1] * 0.002 / shape)
for _ in range(30):
    base_stress = (low + high) / 2
    G = G0[:-1] - base_stress * shape / 0.002
    U_n = base_stress * np.sum((np.cos(k * z[:-1]) - np.cos(k * z[1:])) / (k * G))  # eq. 3.3-5
    Z = np.sqrt(density * np.append(G, G0[-1]))
    S, t = (Z[1:] - Z[:-1]) / (Z[1:] + Z[:-1]), 4 * np.cumsum(H * np.sqrt(density[:-1] / G))
    s2, s3, s4 = np.cumsum(S * t**2), np.cumsum(S * t**3), np.cumsum(S * t**4)
    n = np.flatnonzero((9 * s3**2 >= 8 * s2 * s4) & (s2 > 0))[-1]  # the deepest boundary with a real root
    T_n = (3 * s3[n] + np.sqrt(9 * s3[n] ** 2 - 8 * s2[n] * s4[n])) / (4 * s2[n])  # eq. 3.3-6
    U_s = 0.05 * T_n**2 / (2 * np.pi**2) * spectrum(T_n) * 2 * 2  # eq. 3.3-1
    low, high = (base_stress, high) if U_n < U_s else (low, base_stress)

site = standard_response(ground, "1", spectrum_scale)
print(f"here:    {T_n:.3f} s and {1000 * U_n:.2f} mm, with {base_stress:.1f} kPa on the rock")
print(f"library: {site.natural_period:.3f} s and {1000 * site.surface_displacement:.2f} mm")
assert np.allclose([T_n, U_n], [site.natural_period, site.surface_displacement], rtol=1e-3)

# %% [markdown]
# The figure shows both curves, on logarithmic axes. The ground's curve starts at its elastic period, and
# leans to longer periods as the soil softens. The grey band, from one to four times the elastic period, is
# where the guideline looks for the crossing. Strengthen the motion, or lower the reference strain, and the
# curves cross at a longer period and a greater displacement.

# %%
widgets.spectrum_method()

# %% [markdown]
# Here is the ground's state at the crossing. The stress is the smooth sine that we assumed. The strain
# gathers where the stress is high for the stiffness: at the foot of the sand, and at the foot of the clay.
# Compare these profiles with those of multiple reflection, which assumed no shape.

# %%
plot_profiles(site)

# %% [markdown]
# ## Into the ring
#
# Under a record, the peaks at different depths come at different times, so the difference of two peaks is not
# a load that the tunnel ever feels. The ring takes the whole field at the one instant when its crown and
# invert are furthest apart, together with the softened stiffness. For a ring 6 m across with its axis at 20
# m, the method of the first lesson gives:

# %%
section = seismic.ring_section(outer_diameter=6, thickness=0.3, youngs_modulus=34.5e6)
ring = seismic.analyse_ring(ground=ground, section=section, depth=20, free_field=response.free_field(17, 23))
print(f"greatest moment {ring.max_moment:.0f} kN·m/m, greatest axial force {ring.max_axial:.0f} kN/m")

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** *Predict.* An undamped layer of 1.8 t/m³ and 150 m/s is 20 m thick, and lies on rock of 2.1 t/m³ and
# 500 m/s. At what period is the outcrop's motion amplified most, and by how much? Is harder rock better or
# worse?
#
# <details><summary>Worked answer</summary>
#
# The period is $4H/V_s$, and the amplification is $1/\alpha$. Harder rock is worse, since it lets less of the
# falling wave escape. On rock of 1000 m/s the amplification doubles.
#
# ```pycon
# >>> round(4 * 20 / 150, 2), [round(2.1 * vs / (1.8 * 150), 1) for vs in (500, 1000)]
# (0.53, [3.9, 7.8])
# ```
#
# </details>

# %% [markdown]
# **2.** *Change the cell.* Make the first worked cell treat the record as one from a borehole at the top of
# the rock. Only one expression changes.
#
# <details><summary>Worked answer</summary>
#
# In step 5, divide by `(A + B)` in place of `2 * A`. The cell's last line then fails, as it should, because
# it compares with the outcrop's answer. Your displacement should be close to this one, in mm:
#
# ```pycon
# >>> record = outcrop_response(1.0, 0.65).record
# >>> within = seismic.equivalent_linear(ground=teaching_ground(), record=record, applied_at="within")
# >>> round(1000 * within.surface_displacement)
# 21
# ```
#
# </details>

# %% [markdown]
# **3.** *Predict.* Ground that stays elastic has a period of 0.8 s, where the Level 1 spectrum is 2.5 m/s² at
# 5 % damping. How far does its surface move? If you set `spectrum_scale` to 2, will the lesson's ground move
# twice as far, or more, or less?
#
# <details><summary>Worked answer</summary>
#
# Eq. 3.3-1 with $C_N = C_A = 2$ gives the first answer, in mm. The lesson's ground moves more than twice as
# far, because it softens to a longer period, and on the spectrum's plateau $U_s$ grows as $T^2$.
#
# ```pycon
# >>> round(1000 * 0.05 * 0.8**2 / (2 * np.pi**2) * 2.5 * 2 * 2, 1)
# 16.2
# >>> sites = [standard_response(teaching_ground(), "1", scale) for scale in (1, 2)]
# >>> [round(1000 * site.surface_displacement, 1) for site in sites]
# [9.7, 23.5]
# ```
#
# </details>

# %% [markdown]
# **4.** *Decide.* A sand has $G_0$ = 50 MPa and $\gamma_r$ = 0.1 %. One analysis gives it a stress of 25 kPa,
# and another 45 kPa. Each stress may be 10 % too low. Would you design on either strain?
#
# <details><summary>Worked answer</summary>
#
# The strain is $\tau/(G_0 - \tau/\gamma_r)$, and the implied strength is 50 kPa. The first strain, in
# percent, changes by about a fifth, and can be used. The second changes elevenfold. It is set by a strength
# that nobody measured, so it calls for the nonlinear response of the lesson on strong earthquakes.
#
# ```pycon
# >>> [round(100 * stress / (50e3 - stress / 0.001), 2) for stress in (25, 27.5, 45, 49.5)]
# [0.1, 0.12, 0.9, 9.9]
# ```
#
# </details>

# %% [markdown]
# **5.** *Predict.* Take 10 m at 100 m/s over 20 m at 300 m/s, on a rigid base. Is $4\sum H/V_s$ longer or
# shorter than the true period? Does eq. 3.3-6 do better?
#
# <details><summary>Worked answer</summary>
#
# The travel time is far too long here, since the stiff layer hardly takes part in the vibration. Eq. 3.3-6 is
# nearer, but it is still a fifth too long.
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

# %% [markdown]
# ## Where we differ from the guideline
#
# **Three equations are corrected** ([Errata](../docs/errata.md)). We worked from a transcription, and cannot
# tell a misprint from a slip in copying.
#
# - Eq. 3.3-4 adds the integral of the strain to the surface's displacement. It must be subtracted, or the
#   displacement would not be zero at the rock.
# - Eq. 3.3-5 has the factor $\pi/2H$. Integrating the sine gives $2H/\pi$.
# - Eq. 3.3-8 has the opposite sign of $S_j$. That picks the quadratic's other root, which is half the period
#   of a single layer.
#
# **Some things are our own.** The guideline only names multiple reflection, and it cites eq. 3.3-6 from
# Sawada and Kishimoto (2001), whose paper we have not seen. Our derivation arrives at the same formula, but
# may not be theirs. The guideline names no filter for a surface record, so the band of one octave is our
# choice.
#
# **Eq. 3.3-6 is an approximation.** The figure below divides it by the exact period of two layers on a rigid
# base. Where the ground stiffens with depth it is too long, though better than $4\sum H/V_s$. With a soft
# layer under a stiff one it falls short, and softening makes just such layers. So tunnelkit always reports
# the exact period beside it, and `period="exact"` uses that period in its place. The two curves of the
# spectrum method can meet at so shallow an angle that a few percent of period doubles the displacement.
# tunnelkit therefore finds the crossing with both periods, and warns if the exact one gives much more.

# %%
widgets.period_formula()
