"""Each growth model in words: its name, its equation and its source.

The curves other than Kappenman's, Somers's and Fabens's are in the forms that Burkey (1988) took from Schnute (1981).
"""

from collections.abc import Iterable
from typing import NamedTuple


class Description(NamedTuple):
    name: str
    equation: str
    """In plain letters, with the parameters spelt as the result's tables have them."""
    source: str
    symbols: str
    """What the equation's letters stand for. Models that share this have it said once."""


LEVELLING = "Yinf is the size at which growth levels off, k says how fast it is approached"
FROM_ZERO = f"{LEVELLING}, and t0 is the age at which the curve has a size of 0"
S_SHAPED = f"{LEVELLING}, and t0 is the age of fastest growth"
POWERED = f"{LEVELLING}, t0 is the age at which the curve has a size of 0, and b sets the shape"
RICHARDS = f"{LEVELLING}, b sets the shape, and with a positive b, t0 is the age of fastest growth"
SCHNUTE = "Y1 and Y2 are the sizes at the youngest age, t1, and at the oldest, t2, and any a and b set the shape"
BENT, STRAIGHT = "(1 - exp(-a (t - t1))) / (1 - exp(-a (t2 - t1)))", "(t - t1) / (t2 - t1)"

DESCRIPTIONS = {
    "vb3": Description("von Bertalanffy", "Y(t) = Yinf (1 - exp(-k (t - t0)))", "von Bertalanffy 1938", FROM_ZERO),
    "vb4": Description(
        "four-parameter von Bertalanffy", "Y(t) = Yinf (1 - exp(-k (t - t0)))^b", "as in Schnute 1981", POWERED
    ),
    "logistic": Description("logistic", "Y(t) = Yinf / (1 + exp(-k (t - t0)))", "as in Schnute 1981", S_SHAPED),
    "richards": Description(
        "Richards", "Y(t) = Yinf (1 + exp(-k (t - t0)) / b)^(-b)", "Richards 1959, as in Schnute 1981", RICHARDS
    ),
    "gompertz": Description(
        "Gompertz", "Y(t) = Yinf exp(-exp(-k (t - t0)))", "Gompertz 1825, as in Schnute 1981", S_SHAPED
    ),
    "kappenman": Description(
        "Kappenman",
        "Y(t) = Yinf (1 - exp(-k exp(c t)))",
        "Kappenman 1981",
        "Yinf is the size at which growth levels off, c says how fast it is approached, and k sets the size at age 0",
    ),
    "schnute1": Description("Schnute case 1", f"Y(t) = (Y1^b + (Y2^b - Y1^b) {BENT})^(1/b)", "Schnute 1981", SCHNUTE),
    "schnute2": Description("Schnute case 2", f"Y(t) = Y1 exp(ln(Y2 / Y1) {BENT})", "Schnute 1981", SCHNUTE),
    "schnute3": Description(
        "Schnute case 3", f"Y(t) = (Y1^b + (Y2^b - Y1^b) {STRAIGHT})^(1/b)", "Schnute 1981", SCHNUTE
    ),
    "schnute4": Description("Schnute case 4", f"Y(t) = Y1 exp(ln(Y2 / Y1) {STRAIGHT})", "Schnute 1981", SCHNUTE),
    "seasonal": Description(
        "seasonal von Bertalanffy",
        "Y(t) = Yinf (1 - exp(-k (t - t0) - S(t) + S(t0))), with S(t) = C k sin(2 pi (t - ts)) / (2 pi)",
        "Somers 1988",
        f"{LEVELLING}, t0 is the age at which the curve has a size of 0, C is the strength of the seasons, and "
        "growth is fastest ts of a year after each whole age, with ages in years",
    ),
    "fabens": Description(
        "tag-recapture von Bertalanffy",
        "recaptured = released + (Yinf - released) (1 - exp(-k years))",
        "Fabens 1965",
        f"{LEVELLING}, and a year has 365.25 days",
    ),
}


def name_of(model: str) -> str:
    """As a legend has it. The average of several models goes by its own name."""
    return DESCRIPTIONS[model].name if model in DESCRIPTIONS else model


def with_code(model: str) -> str:
    """As in ``von Bertalanffy (vb3)``. The code is what --model takes, so it is left out if the name says it."""
    name = name_of(model)
    return name if name.lower() == model else f"{name} ({model})"


def equations(models: Iterable[str]) -> list[str]:
    """A sentence for each model, and then what their letters mean."""
    sentences = []
    sharing: dict[str, list[str]] = {}
    for model in dict.fromkeys(models):
        words = DESCRIPTIONS[model]
        code = "" if words.name.lower() == model else f"{model}; "
        sentences.append(f"The {words.name} model ({code}{words.source}) is {words.equation}.")
        sharing.setdefault(words.symbols, []).append(model)
    if len(sharing) == 1:
        return sentences + [f"{symbols}." for symbols in sharing]
    return sentences + [f"In {', '.join(names)}: {symbols}." for symbols, names in sharing.items()]
