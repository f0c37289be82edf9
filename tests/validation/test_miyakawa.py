"""Miyakawa et al. Their ground and geometry are only in figures, so the paper's values bound ours loosely."""

import numpy as np

from tunnelkit.course.miyakawa import printed as paper


def test_table_3_lies_between_a_bonded_and_a_smooth_shield():
    printed = np.array(paper.PAPER["table_3"]["J-1"], dtype=float) / 100
    assert (paper.thrust_case(skin="bonded").beta < printed).all()
    assert (printed < paper.thrust_case(skin="smooth").beta).all()


def test_beta_t_above_the_tunnel_against_figure_6():
    ranges = paper.PAPER["figure_6"]
    for name, length in (("T-2", 0), ("T-3", 1)):
        beta = paper.tail_case(name).beta[:4]
        assert ((ranges["least"][length] < beta) & (beta < ranges["most"][length])).all()
    # A known difference: with grout, ours is above the paper's range for 2 m.
    assert ranges["most"][0] < paper.tail_case("T-1").surface < ranges["least"][1]


def test_the_twin_tunnels_move_as_section_6_says():
    thrust, tail, *_, last = paper.twin_tunnels().stages
    assert 0.1e-3 < thrust.max_heave < 2e-3
    beside, moved = tail.boreholes[0], thrust.boreholes[0].horizontal
    assert (moved[beside.depth < 30] < 0).all()
    assert np.interp(25, beside.depth, beside.horizontal) < 0 < beside.horizontal[0]
    change = last.first_lining_change
    near, far = (np.abs(change.angle - side) <= 45 for side in (90, 270))
    for values in (change.moment, change.axial, change.earth_pressure):
        assert np.abs(values[near]).max() > 2 * np.abs(values[far]).max()
