"""The options of `growth`."""

from dataclasses import dataclass, replace

from lifebatch.analyses.options import (
    ANY_NUMBER,
    SWITCH,
    ResampledOptions,
    choice,
    layout_option,
    number,
    option,
    several,
    text,
    whole,
)
from lifebatch.errors import InputError
from lifebatch.numerics.growth.fit import ITERATIONS, TOLERANCE
from lifebatch.numerics.growth.models import MODELS, Model
from lifebatch.readers.growth.wishes import GrowthWishes


@dataclass(frozen=True, kw_only=True)
class GrowthOptions(ResampledOptions):
    layout: str | None = layout_option("growboot", "table")
    model: str = option(
        "vb3", choice(*MODELS, "all")._replace(metavar="NAME"), f"{', '.join(MODELS)}, or all to rank them by AICc"
    )
    measure: str = option("length", choice("length", "weight"), "what the size is; in a table it picks the column")
    input_format: str | None = option(None, choice("1", "2", "3", "table"), "default: told from the file")
    record_format: str | None = option(
        None, text("FORMAT"), "the FORTRAN FORMAT of input format 2, such as (I3,F6.1,2F5.0)"
    )
    start: tuple[float, ...] = option((), several(ANY_NUMBER, "X,X,X"), "starting values; none are needed")
    resample: str = option("residuals", choice("residuals", "cases"), "what the bootstrap draws")
    interval: str = option("percentile", choice("percentile", "bca"), "the kind of bootstrap interval")
    errors: str = option("additive", choice("additive", "lognormal"), "lognormal fits the logarithm of size")
    title: str = option("", text("TEXT"), "the run's title")
    residuals: bool = option(False, SWITCH, "list the residuals")
    replicates: bool = option(False, SWITCH, "add the table of replicates")
    max_iterations: int = option(ITERATIONS, whole(1, 10_000), "the solver's iterations from each start")
    step_tolerance: float = option(
        TOLERANCE,
        number("over 0 and at most 0.01", lambda v: 0 < v <= 0.01),
        "the relative step at which the fit stops",
    )

    def __post_init__(self) -> None:
        if self.input_format == "2" and not self.record_format:
            raise InputError("--input-format 2 needs --record-format, such as '(I3,F6.1,2F5.0)'")
        if self.record_format is not None and self.input_format not in (None, "2"):
            raise InputError(f"--record-format belongs to input format 2, but the format is {self.input_format}")
        if self.model == "all" and (self.start or self.compare):
            raise InputError(f"--{'start' if self.start else 'compare'} needs one model, not --model all")
        if self.start and len(self.start) != len(names := self.models[0].parameters):
            raise InputError(f"--start should give {', '.join(names)} for {self.model}, found {len(self.start)} values")
        if self.layout and self._layout_of_format not in (None, self.layout):
            raise InputError(f"--layout is {self.layout}, but the input format is one of {self._layout_of_format}")

    @property
    def _layout_of_format(self) -> str | None:
        if self.input_format == "table":
            return "table"
        return "growboot" if self.input_format or self.record_format is not None else None

    def wishes(self) -> GrowthWishes:
        return replace(self._as(GrowthWishes), layout=self.layout or self._layout_of_format)

    @property
    def models(self) -> list[Model]:
        return list(MODELS.values()) if self.model == "all" else [MODELS[self.model]]

    @property
    def as_growboot(self) -> bool:
        """Whether GROWBOOT could have done this, so that its captions describe the result."""
        return self.model != "all" and (self.resample, self.interval, self.errors) == (
            "residuals",
            "percentile",
            "additive",
        )
