"""Each named model's m(t) as it is printed, in the names of its parameters."""

from ...models import Model, get_model

MEANS = {
    "goel-okumoto": "a·(1 − exp(−b·t))",
    "musa-okumoto": "beta0·ln(1 + beta1·t)",
    "delayed-s": "a·(1 − (1 + b·t)·exp(−b·t))",
    "inflection-s": "a·(1 − exp(−b·t)) / (1 + beta·exp(−b·t))",
    "generalized-exponential": "N·(1 − exp(−t/theta))^beta",
    "gamma": "a·P(k, b·t)",
    "weibull": "a·(1 − exp(−(t/theta)^beta))",
    "pareto": "a·(1 − (1 + t/theta)^(−k))",
    "log-normal": "a·Φ((ln(t) − mu) / sigma)",
    "log-logistic": "a / (1 + (theta/t)^beta)",
    "frechet": "a·exp(−exp((mu − ln(t)) / sigma))",
    "gompertz": "a·(1 − exp(−c·(exp(b·t) − 1)))",
    "truncated-normal": "a·(1 − Φ((mu − t) / sigma) / Φ(mu / sigma))",
    "truncated-gumbel": "a·(exp(−c·exp(−b·t)) − exp(−c)) / (1 − exp(−c))",
    "power-law": "a·t^b",
}
STEPS = {  # the failure rate after i failures
    "jelinski-moranda": "phi·(N − i)",
    "geometric": "D·ratio^i",
    "littlewood-verrall": "alpha / (psi1 + beta1·i)",
}
_FUNCTIONS = {
    "Φ(": " Φ is the standard normal distribution function.",
    "P(": " P is the regularised lower incomplete gamma function.",
}


def formula(model: Model, origin: str) -> str:
    """A sentence, or "" for a model of the reader's own. `origin` says what t measures."""
    if model.name not in MEANS | STEPS or get_model(model.name) is not model:
        return ""
    if model.name in STEPS:
        mean = "mean " * bool(model.scatter)
        return f"After i failures, the {mean}failure rate is {STEPS[model.name]}."
    text = MEANS[model.name]
    notes = "".join(note for sign, note in _FUNCTIONS.items() if sign in text)
    return f"The failures expected by time t are m(t) = {text}, where t is {origin}.{notes}"
