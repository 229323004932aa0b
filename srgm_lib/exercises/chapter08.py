"""Chapter 8: two dimensions."""

import numpy as np

from ..fitting import fit
from ..papers.shrivastava import MODELS, cobb_douglas, on_resources, tandem
from .marking import Exercise


def exercise_1() -> Exercise:
    detected = MODELS[1].at(a=80, b=0.25).mean(6)
    corrected = MODELS[3].at(a=80, b1=0.25, b2=0.5).mean(6)
    return Exercise(
        detected - corrected,
        hint="Take the faults corrected (SRGM-3) from the faults detected (SRGM-1).",
        mistakes={
            "That is the number corrected. How many more have been detected?": corrected,
            "That includes the faults that nobody has detected yet.": 80 - corrected,
        },
    )


def exercise_2() -> Exercise:
    def factor(alpha: float) -> float:
        return float((1 / cobb_douglas(0.75, 1, alpha)) ** (1 / (1 - alpha)))

    return Exercise(
        4000 * factor(0.6),
        hint="Set 12^α × u^(1-α) equal to 16^α × 4000^(1-α), and solve for u.",
        mistakes={
            "α is the exponent of time. Effort has 1 - α.": 4000 * factor(0.4),
            "That holds only at α = 0.5. Here a week counts for more.": 4000 * factor(0.5),
        },
        lesson="A quarter less time costs 54% more CPU hours.",
    )


def exercise_3() -> Exercise:
    def share(b: float, s: float, u: float) -> float:
        return float(MODELS[1].at(a=1, b=b).mean(cobb_douglas(s, u, 0.5)))

    first, second = share(0.005, 16, 6400), share(0.01, 9, 2500)
    return Exercise(
        (60 + 100 * (1 - first)) * second,
        hint="Find each release's τ. Add what release 1 leaves to the 60 new faults: equation 5.",
        mistakes={
            "You left out the faults that release 1 passes on.": 60 * second,
            "Carry over the faults that release 1 did not correct.": (60 + 100 * first) * second,
            "That is the total in release 2. How many of them are corrected?": (
                60 + 100 * (1 - first)
            ),
        },
    )


def exercise_4() -> Exercise:
    data = tandem()[2]
    weeks, hours, both = (
        fit(on_resources(MODELS[4], data, alpha), data).aic for alpha in (1, 0, None)
    )
    return Exercise(
        both - np.minimum(weeks, hours),
        hint="Fit on_resources(MODELS[4], data, alpha) by likelihood, for alpha = 1, 0 and None.",
        mistakes={
            "Compare with the better single clock: the one with the lower AIC.": (
                both - np.maximum(weeks, hours)
            ),
            "Check the sign: two dimensions minus one.": np.minimum(weeks, hours) - both,
        },
        lesson="The best α is 1, so the blend is the weekly model again, and pays AIC's full "
        "price of 2 for its extra parameter. Weeks win here, though hours won with SRGM-1: "
        "the better clock depends on the model.",
        tolerance=0.05,
    )


def exercise_5() -> Exercise:
    return Exercise(
        lambda t, b, d: 1 - np.exp(-b * t) * np.expm1(b * d) / (b * d),
        inputs=(np.array([3.0, 4.0, 7.0]), np.array([0.9, 0.4, 0.1]), np.array([2.5, 3.0, 5.0])),
        symbols=("t", "b", "d"),
        tolerance=1e-6,
        hint="Integrate F(t - y) g(y) over y from 0 to d, with g = 1/d.",
        mistakes={
            "That is a fixed delay of d/2. Average F(t - y) over y, and not y itself.": (
                lambda t, b, d: -np.expm1(-b * (t - d / 2))
            ),
            "The uniform density is 1/d, and not 1.": (
                lambda t, b, d: d - np.exp(-b * t) * np.expm1(b * d) / b
            ),
            "No correction takes longer than d, so the integral stops there, and not at t.": (
                lambda t, b, d: (t + np.expm1(-b * t) / b) / d
            ),
        },
        lesson="The last factor tends to 1 as d → 0, which leaves SRGM-1.",
    )


def exercise_6() -> Exercise:
    def plan(budget: float, share: float, per_week: float, per_hour: float) -> list[float]:
        return [share * budget / per_week, (1 - share) * budget / per_hour]

    return Exercise(
        plan,
        inputs=(90_000, 0.7, 4000, 6),
        parts=("the weeks", "the CPU hours"),
        hint="Spend a share x of the budget on weeks, and find the x that maximises ln τ.",
        mistakes={
            "α is the exponent of time. Effort has 1 - α.": (
                lambda budget, alpha, *prices: plan(budget, 1 - alpha, *prices)
            ),
            "An even split of the money is best only at α = 0.5.": (
                lambda budget, alpha, *prices: plan(budget, 0.5, *prices)
            ),
            "That is the money for each. Divide by the prices.": (
                lambda budget, alpha, *prices: plan(budget, alpha, 1, 1)
            ),
        },
        lesson="Spend the share α on time, whatever the prices. The plan is as uncertain as α is.",
    )


def exercise_8() -> Exercise:
    both_waits = float(MODELS[3].at(a=1, b1=0.25, b2=0.5).mean(4))
    hidden = 60 * np.exp(-0.25 * 4)
    waiting = 60 * (1 - both_waits) - hidden
    from_hiding = (40 + hidden) * both_waits
    return Exercise(
        from_hiding + waiting * -np.expm1(-0.5 * 4),
        hint="Split what release 1 leaves into hidden and waiting faults. A hidden or new fault "
        "is fixed with chance H(4), and a waiting one with chance G(4).",
        mistakes={
            "That is equation 5. A waiting fault need not be found again.": (
                from_hiding + waiting * both_waits
            ),
            "You left out the faults that were found in release 1, but not fixed.": from_hiding,
            "Not every waiting fault is fixed within the 4 weeks.": from_hiding + waiting,
        },
        lesson="Equation 5 gives only 30.4, because it sends the waiting faults back into hiding.",
    )


def exercise_9() -> Exercise:
    backlog = np.array([0, 6, 10, 12, 13]) - np.array([0, 2, 6, 9, 10])
    area = float(np.sum(backlog[:-1] + backlog[1:]) / 2)
    return Exercise(
        area / 10,
        hint="Find the backlog at the end of each week. Divide the area under it by the fixes.",
        mistakes={
            "Divide by the faults fixed, and not by the faults found.": area / 13,
            "Average the backlogs at each week's two ends, starting from 0.": backlog.sum() / 10,
            "That is all the waiting. How much is that for each fix?": area,
        },
        lesson="The three open faults add to the waiting, but not to the fixes.",
    )
