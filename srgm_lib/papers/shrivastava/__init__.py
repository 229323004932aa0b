"""Shrivastava and Sharma: detection then correction, on two clocks, over four releases.

A fault that takes three weeks to find, and one more to mend, is corrected in week 4. If the
first wait has the distribution F and the second has G, their sum has the distribution F ⊗ G,
their convolution. With a faults, those corrected by time t number m(t) = a(F ⊗ G)(t), which is
the paper's equation 2.

Attributes
----------
MODELS : dict of int to Model
    SRGM-1 to SRGM-6 of Table 1, by number. Each has its m(t) as text, in `formula`.

    ======  ================================  ======================================
    Number  Time to detect                    Time to correct
    ======  ================================  ======================================
    1       exponential, rate b               none
    2       exponential, rate b               exponential, rate b
    3       exponential, rate b1              exponential, rate b2
    4       two exponential stages of rate b  exponential, rate b
    5       exponential, rate b               normal, mean mu and deviation sigma
    6       exponential, rate b               gamma, shape alpha1 and scale beta1
    ======  ================================  ======================================
NARROW_NORMAL : Model
    SRGM-5 with σ = share × μ/3, where `share` is between 0 and 1. A wide normal distribution
    lets a correction take a negative time. This one hardly does, so its curve starts at zero.
GAMMA_ALONE : Model
    One gamma stage, with shape alpha1 and rate beta1. It is SRGM-6's best fit on all four
    Tandem releases. It keeps b so as to line up with Table 6, but b plays no part.

Examples
--------
Take a made-up program with 80 faults. On average, each takes four weeks to find and two to mend:

>>> from srgm_lib.papers.shrivastava import GAMMA_ALONE, MODELS, NARROW_NORMAL
>>> found = MODELS[1].at(a=80, b=1 / 4)
>>> mended = MODELS[3].at(a=80, b1=1 / 4, b2=1 / 2)
>>> print(f"{found.mean(6):.0f} found, {mended.mean(6):.0f} mended")
62 found, 48 mended

So 14 faults are waiting in week 6. Now let the time to mend be normal. With a wide spread,
over three faults are mended before testing begins. The narrow model avoids that:

>>> wide = MODELS[5].at(a=80, b=1 / 4, mu=2, sigma=2.2)
>>> narrow = NARROW_NORMAL.at(a=80, b=1 / 4, mu=2, share=1)
>>> print(f"{wide.mean(0):.1f} {narrow.mean(0):.1f}")
3.4 0.0

A gamma stage of shape 1 is one exponential wait, so here it gives SRGM-1 again:

>>> print(f"{GAMMA_ALONE.at(a=80, b=1, alpha1=1, beta1=1 / 4).mean(6):.0f} found")
62 found

References
----------
A. K. Shrivastava and R. Sharma, "Generalized modeling for multiple release of two dimensional
software reliability growth model", ISSN 2278-0211. Chapter 8 follows it.
"""

from typing import TYPE_CHECKING

from ..._common.lazy import on_demand
from .carrying import Release, carry_over, refit
from .convolution import TRIAL_VALUES, convolved
from .resources import cobb_douglas, in_paper_terms, in_paper_units, on_resources, tandem
from .two_stages import GAMMA_ALONE, MODELS, NARROW_NORMAL

if TYPE_CHECKING:
    from ..._released.dimensions import compare_clocks

__all__ = [
    "GAMMA_ALONE",
    "MODELS",
    "NARROW_NORMAL",
    "TRIAL_VALUES",
    "Release",
    "carry_over",
    "cobb_douglas",
    "compare_clocks",
    "convolved",
    "in_paper_terms",
    "in_paper_units",
    "on_resources",
    "refit",
    "tandem",
]

# Names that earlier copies of the chapter use.
__getattr__, __dir__ = on_demand(
    __name__,
    columns="audit.shrivastava.reconstruction",
    compare_clocks="_released.dimensions",
    variation_about="audit.shrivastava.reconstruction",
)
