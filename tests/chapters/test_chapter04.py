"""Chapter 4's checks allow for the rounding that a reader does on the way."""

import srgm_lib as srgm


def test_the_faults_left_may_follow_from_a_rounded_index():
    assert srgm.check("4.3", [0.76, 250 - 278 * 0.76])
    assert srgm.check("4.3", [0.76, 39])
    assert not srgm.check("4.3", [0.75, 250 - 278 * 0.75])
