"""The options of `growth`."""

from dataclasses import dataclass, replace
from typing import Any

from lifebatch.analyses.options import (
    ANY_NUMBER,
    SWITCH,
    Kind,
    ResampledOptions,
    choice,
    layout_option,
    number,
    option,
    pairs,
    several,
    text,
    whole,
)
from lifebatch.errors import InputError, quoted
from lifebatch.numerics.growth.fit import ITERATIONS, TOLERANCE
from lifebatch.numerics.growth.models import MODELS, Model
from lifebatch.numerics.growth.seasonal import AGE_MODELS
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.writers.growth.models import name_of

FIXABLE = ("Yinf", "k", "t0", "b", "c", "Y1", "Y2", "a", "Y0", "C", "ts")
"""Every model's parameters, and the size at age 0."""
OTHER_SPELLINGS = {"linf": "Yinf", "winf": "Yinf", "l0": "Y0", "w0": "Y0", "l1": "Y1", "l2": "Y2"}
AN_AGE = number("an age of 0 or more", lambda age: age >= 0)


def _model_names(value: Any) -> str:
    """One text, with commas, as job files and stored results have it."""
    names = several(choice(*AGE_MODELS, "all"), "").parse(value)
    if "all" in names:
        names = ["all", *(name for name in names if name not in MODELS)]
    return ",".join(dict.fromkeys(names))


def _fixed_values(value: Any) -> tuple[str, ...]:
    spellings = {name.lower(): name for name in FIXABLE} | OTHER_SPELLINGS
    found: dict[str, str] = {}
    for pair in pairs("NAME=VALUE").parse(value):
        written, _, text = (part.strip() for part in pair.partition("="))
        if (name := written if written in FIXABLE else spellings.get(written.lower())) is None:
            raise InputError(f"--fix should name one of {', '.join(FIXABLE)}, found {quoted(written)}")
        if ANY_NUMBER.parse(text) != ANY_NUMBER.parse(found.setdefault(name, text)):
            raise InputError(f"--fix gives {name} two values, {found[name]} and {text}")
    return tuple(f"{name}={text}" for name, text in found.items())


MODEL_NAMES = Kind(_model_names, f"one of {', '.join(AGE_MODELS)}, all, or several with commas", "NAME")
NAMED_MODELS = ", ".join(
    f"{model} ({name_of(model)})" if name_of(model).lower() != model else model for model in AGE_MODELS
)
FIXED_VALUES = Kind(_fixed_values, "a parameter and a number, such as t0=0", "NAME=VALUE", repeatable=True)


@dataclass(frozen=True, kw_only=True)
class GrowthOptions(ResampledOptions):
    layout: str | None = layout_option("growboot", "table", "recapture")
    model: str = option(
        "vb3",
        MODEL_NAMES,
        f"the growth curve: {NAMED_MODELS}; several with commas, or all (the first ten), are ranked by AICc",
    )
    measure: str = option("length", choice("length", "weight"), "what the size is; in a table it picks the column")
    input_format: str | None = option(
        None, choice("1", "2", "3", "table"), "GROWBOOT's input format (default: told from the file)"
    )
    record_format: str | None = option(
        None, text("FORMAT"), "the FORTRAN FORMAT of input format 2, such as (I3,F6.1,2F5.0)"
    )
    start: tuple[float, ...] = option(
        (), several(ANY_NUMBER, "X,X,X"), "starting values of the parameters; none are needed"
    )
    resample: str = option(
        "residuals",
        choice("residuals", "cases", "wild"),
        "what the bootstrap draws: residuals for even scatter, wild if it changes with size, cases for whole rows",
    )
    interval: str = option(
        "percentile", choice("percentile", "bca"), "the kind of bootstrap limits; bca corrects for bias and skew"
    )
    errors: str = option(
        "additive",
        choice("additive", "lognormal"),
        "lognormal fits the logarithm of size, for scatter that grows in proportion to it",
    )
    title: str = option("", text("TEXT"), "a title for the report")
    residuals: bool = option(False, SWITCH, "list each observed size less the fitted one")
    replicates: bool = option(False, SWITCH, "add a table of the parameters in each resample")
    max_iterations: int = option(ITERATIONS, whole(1, 10_000), "the solver's iterations from each start")
    step_tolerance: float = option(
        TOLERANCE,
        number("over 0 and at most 0.01", lambda v: 0 < v <= 0.01),
        "the relative step at which the fit stops",
    )

    fix: tuple[str, ...] = option(
        (), FIXED_VALUES, "hold a parameter, or Y0 (the size at age 0), at a value; repeatable"
    )
    predict: tuple[float, ...] = option((), several(AN_AGE, "AGES"), "predict the size at these ages, with limits")
    cluster: str | None = option(None, text("HEADER"), "resample whole fish, hauls or tanks, as this column names them")
    allow_vague: bool = option(False, SWITCH, "give a curve's figures even if a standard error exceeds its estimate")
    date_order: str | None = option(
        None, choice("dmy", "mdy"), "whether the day or the month comes first in 03/04/2001"
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "fix", self._fix_as_the_models_spell_it())
        if self.input_format == "2" and not self.record_format:
            raise InputError("--input-format 2 needs --record-format, such as '(I3,F6.1,2F5.0)'")
        if self.record_format is not None and self.input_format not in (None, "2"):
            raise InputError(f"--record-format belongs to input format 2, but the format is {self.input_format}")
        if self.ranks_models and (self.start or self.compare):
            raise InputError(f"--{'start' if self.start else 'compare'} needs one model, not --model {self.model}")
        if self.start and self.layout != "recapture" and len(self.start) != len(names := self.models[0].parameters):
            raise InputError(f"--start should give {', '.join(names)} for {self.model}, found {len(self.start)} values")
        if self.layout and self._layout_of_format not in (None, self.layout):
            raise InputError(f"--layout is {self.layout}, but the input format is one of {self._layout_of_format}")

    def _fix_as_the_models_spell_it(self) -> tuple[str, ...]:
        """Letter case tells Kappenman's c from the seasonal C only if both models are asked for."""
        names = {name for model in self.models for name in model.parameters}
        if {"c", "C"} <= names:
            return self.fix
        letter = "C" if "C" in names else "c"
        respelt = [letter + pair[1:] if pair.lower().startswith("c=") else pair for pair in self.fix]
        return _fixed_values(respelt) if respelt else ()

    @property
    def _layout_of_format(self) -> str | None:
        if self.input_format == "table":
            return "table"
        return "growboot" if self.input_format or self.record_format is not None else None

    def wishes(self) -> GrowthWishes:
        return replace(self._as(GrowthWishes), layout=self.layout or self._layout_of_format)

    @property
    def models(self) -> list[Model]:
        names = self.model.replace("all", ",".join(MODELS)).split(",")
        return [AGE_MODELS[name] for name in names]

    @property
    def ranks_models(self) -> bool:
        return len(self.models) > 1

    @property
    def fixed(self) -> dict[str, float]:
        return {name: float(text) for name, _, text in (pair.partition("=") for pair in self.fix)}

    @property
    def as_growboot(self) -> bool:
        """Whether GROWBOOT could have done this, so that its captions describe the result."""
        if self.ranks_models or self.model == "seasonal" or self.fix or self.predict or self.cluster or self.scale:
            return False
        return (self.resample, self.interval, self.errors) == ("residuals", "percentile", "additive")
