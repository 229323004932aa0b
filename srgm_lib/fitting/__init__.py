"""Fitting: from a model and failure data to estimates and their intervals.

Start at `fit`, in estimation.py. It takes three steps:

    1. Write down a cost.       likelihoods.py, least_squares.py
    2. Find its lowest point.   search.py, which moves in the coordinates of coordinates.py
    3. Judge that point.        diagnosis.py

What it returns is in results.py, and its confidence intervals are in intervals.py.
"""

from .estimation import fit, fit_curve
from .results import Estimate, Fit, Undetermined

__all__ = ["Estimate", "Fit", "Undetermined", "fit", "fit_curve"]
