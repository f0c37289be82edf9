"""The spectrum at the surface, for other values of what a designer chooses."""

from tunnelkit.course.train.site import solved
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import Plot, styled
from tunnelkit.vibration import FloatingSlab, Track, Train, analyse_train


@styled
def plot_design(speed: float = 80, pad: float = 40, slab_frequency: float = 10, vs: float = 200) -> Plot:
    """Plot the vibration with direct fixing and with a floating slab.

    The `speed` is in km/h, a `pad`'s stiffness in MN/m, and the `slab_frequency` in Hz.
    """
    track = Track(pad_stiffness=1000 * pad, slab=FloatingSlab(mass=3.5, frequency=slab_frequency))
    found = analyse_train(solved(vs), Train(speed=speed / 3.6, track=track))
    plot = Plot(3.2)
    axes = plot.subplots()
    for result, name in zip(found.tracks[::2], ("Direct fixing", "Floating slab"), strict=True):
        (place,) = result.receivers
        label = f"{name}: {place.vibration_level:.0f} dB felt, {place.noise_level:.0f} dBA heard"
        axes.plot(found.band_frequency, place.band_velocity_level, marker="o", markersize=2.5, label=label)
    axes.set(ylim=(0, 100), xlabel="Frequency (Hz)", ylabel="Velocity (dB re 1 nm/s)")
    log_axis(axes, "x")
    axes.legend(loc="lower left")
    return plot
