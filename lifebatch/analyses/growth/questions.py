"""GROWBOOT's questions, in its order and with its prompts. The answers only fill in `GrowthOptions`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from lifebatch import limits
from lifebatch.analyses.growth.answer_fields import first_item, integer_field, is_yes, real_field
from lifebatch.analyses.growth.answered_names import REPLY, read_names
from lifebatch.errors import InputError, quoted
from lifebatch.numerics.growth.models import MODELS
from lifebatch.readers.fortran.fields import read_integer, read_real
from lifebatch.readers.fortran.formatted import plan
from lifebatch.readers.growth.growboot import ITEMS
from lifebatch.writers.growth.growboot_files import TITLE_LENGTH, Microsoft, legacy_names

T = TypeVar("T")
MENU = dict(zip((1, 2, 3, 4, 5, 6, 8, 9, 10, 11), MODELS, strict=False))
FORMATS = """

 Indicate format of data file: {file}

   1. TWO VARIABLES: age and length or weight only
      - FREE format in order: age, length or weight
   2. USER specified format
 NOTE: Program reads in variables in the order:
       age, length or weight, regression weight,
       frequency
   3. FREE format (age, length or weight, regression
       weight, frequency)
      - 1 fish/line w/4 values separated by
        spaces (use 0 for missing values)

 Pick 1,2, or 3
"""
RECORD_FORMAT = """\
 Enter data format in parenthesis (80 column limit).
 Use the T format if your data is not in
 age, length or weight, regression weight,
 frequency order. Include 1 integer and 3 real
 variables (in that order) in format descriptor.
"""
MODEL_MENU = """
Pick a growth model
 1. 3 parameter von Bertalanffy
      Y(t) = Yoo(1-EXP(-k(t-t0)))
 2. 4 parameter von Bertalanffy
      Y(t) = Yoo(1-EXP(-k(t-t0)))**b
 3. Logistic
      Y(t) = Yoo/(1+EXP(-k(t-t0)))
 4. Richards
      Y(t) = Yoo(1+EXP(-k(t-t0))/b)**-b
 5. Gompertz
      Y(t) = Yoo*EXP(-EXP(-k(t-t0)))
 6. Kappenman
      Y(t) = Yoo(1-EXP(-k(EXP(t*c))))
 7. Schnute's Generalized Growth Models

   Y(t) = {measure} at age t
   Yoo = ultimate {measure} (Loo or Woo)
   k = "growth" coefficient
   t0 = theoretical age at which {measure}=0
   b = allometric growth coefficient
"""
SCHNUTE_MENU = """

Schnute's Generalized Growth Models
 8. Case 1: a <> 0, b <> 0
    Y(t) = [Y1**b+(Y2**b-Y1**b)(1-EXP(-a(t-tau1)))
        /(1-EXP(-a(tau2-tau1)))]**(1/b)
 9. Case 2: a <> 0, b = 0
    Y(t) = Y1*EXP[LOG(Y2/Y1)(1-EXP(-a(t-tau1)))
        /(1-EXP(-a(tau2-tau1)))]
 10. Case 3: a = 0, b <> 0
    Y(t) = [Y1**b+(Y2**b-Y1**b)(t-tau1)
        /(tau2-tau1)]**(1/b)
 11. Case 4: a = 0, b = 0
    Y(t) = Y1*EXP[LOG(Y2/Y1)(t-tau1)
        /(tau2-tau1)]

Y(t) = {measure} at age t
   Y1 = {measure} at age {youngest:3.0f}.
   Y2 = {measure} at age {oldest:3.0f}.
   a = constant relative rate of relative growth rate
   b = incremental relative rate of relative growth rate
tau1 = age of youngest fish in sample = {youngest:3.0f}.
tau2 = age of oldest fish in sample = {oldest:3.0f}.

Choose 8,9,10 or 11: """
# Each setting's caption, its edit descriptor, IMSL's default, and how the question names it.
SETTINGS = (
    ("Maximum number of iterations: ", "I4", 100, "max No. of iterations: "),
    ("Maximum number of SSE evaluations: ", "I4", 400, "max No. SSE evaluations "),
    ("Number of good digits in residuals: ", "I2", 24, "No. good digits in residuals: "),
    ("Scaled gradient tolerance: ", "G15.4", 0.3453e-3, "scaled gradient tolerance: "),
    ("Scaled step tolerance: ", "G15.4", 0.2423e-4, "scaled step tolerance: "),
    ("Relative function tolerance:", "G15.4", 0.2423e-4, "relative function tolerance: "),
    ("Absolute function tolerance:", "G15.4", 0.1422e-13, "absolute function tolerance: "),
    ("False convergence tolerance:", "G15.4", 0.1192e-4, "false convergence tolerance: "),
    ("Maximum allowable step size:", "G12.4", -999.0, "max step size: "),
    ("Parameter scaling option: ", "I1", 1, ""),
)
ITERATIONS, EVALUATIONS, STEP_TOLERANCE, SCALING, STOP = 1, 2, 5, 10, 11
SCALE_DESCRIPTOR = "F8.3"
LOOSEST_STEP = 0.01
"""The most that `--step-tolerance` allows."""
ORIGINAL_REPLICATES = 1000
"""Above this, GROWBOOT asked for the number again."""


class Dialogue:
    """Asks the questions, reads each answer as the listing's READ does, and gathers the options that they give."""

    def __init__(self, name: str, answers: Iterator[str], say: Callable[[str], object], typed: bool = False) -> None:
        """`typed` means that a person sees each question before answering it."""
        self._name, self._answers, self.say, self._typed = name, answers, say, typed
        self.options: dict[str, Any] = {}
        self.warnings: list[str] = []
        self.bad_answers: list[int] = []
        """The number of each answer that was asked for again."""
        self.answers_read = 0
        self.echo_reply = self.criteria_reply = ""

    def line(self, prompt: str) -> str:
        self.say(prompt)
        return self._next(prompt)

    def _next(self, prompt: str) -> str:
        answer = next(self._answers, None)
        if answer is None:
            question = [line.strip() for line in prompt.splitlines() if line.strip()] or ["the last question"]
            which = question[0 if prompt.startswith("\nPick a growth") else -1]
            raise InputError(f"{self._name}: the answers ran out at {quoted(which)}")
        self.answers_read += 1
        return answer

    def refuse(self, error: Exception) -> None:
        """Turn down an answer that GROWBOOT took. A person is asked again, but saved answers would fall out of step."""
        if not self._typed:
            raise InputError(f"{self._name}: the answers stop here, so as not to fall out of step: {error}") from error
        self.say(f" ERROR: {error}\n")

    def _complain(self, complaint: str = "") -> None:
        self.bad_answers.append(self.answers_read)
        self.say(complaint)

    def _integer(self, answer: str, width: int) -> int | None:
        return integer_field(answer, width)

    def _real(self, answer: str, width: int, decimals: int) -> float | None:
        return real_field(answer, width, decimals)

    def _count(self, item: str) -> int | None:
        return read_integer(item)

    def _letter(self, answer: str) -> str:
        return answer[:1]

    def yes(self, prompt: str) -> bool:
        return is_yes(self._letter(self.line(prompt)))

    def _choice(self, prompt: str, width: int, choices: range, complaint: str, again: str | None = None) -> int:
        while (chosen := self._integer(self.line(prompt), width)) is None or chosen not in choices:
            self._complain(complaint)
            prompt = prompt if again is None else again
        return chosen

    def _listed(self, prompt: str, read: Callable[[str], T | None]) -> T:
        """A list-directed read waits through blank lines. A null item leaves the variable at 0."""
        while True:
            answer = self.line(prompt)
            while not answer.strip():
                answer = self._next(prompt)
            if (value := read(first_item(answer))) is not None:
                return value
            self._complain()

    def _setting(self, prompt: str, descriptor: str) -> float:
        width, _, decimals = descriptor[1:].partition(".")
        while True:
            answer = self.line(prompt)
            value = self._real(answer, int(width), int(decimals)) if decimals else self._integer(answer, int(width))
            if value is not None:
                return value
            self._complain()

    def ask_input(self, file: str) -> bool:
        """The measure and the format. Returns whether to echo the records."""
        menu = "\n\nSelect LENGTH or WEIGHT model\n           1 = LENGTH\n           2 = WEIGHT   ==> "
        chosen = self._choice(menu, 1, range(1, 3), " ERROR: Invalid choice - Pick 1 or 2\n")
        self.options["measure"] = "length" if chosen == 1 else "weight"
        complaint = " ERROR: Invalid choice: Pick 1,2, or 3\n"
        chosen = self._choice(FORMATS.format(file=file), 1, range(1, 4), complaint, again="")
        self.options["input_format"] = str(chosen)
        if chosen == 2:
            self.options["record_format"] = self._record_format()
        self.echo_reply = self.line("\nIf you want to see the data as it is read in\ntype Y, if not hit <ENTER>: ")
        return is_yes(self._letter(self.echo_reply))

    def _record_format(self) -> str:
        while True:
            answer = self.line(RECORD_FORMAT)
            try:
                plan(answer, ITEMS)
                return answer.strip()
            except InputError as error:
                self.refuse(error)

    def ask_model(self, youngest: float, oldest: float) -> None:
        """The title, the model, its starting values and the convergence settings."""
        self.options["title"] = self.line("\n\nEnter title for this run (max 80 characters)\n")[:TITLE_LENGTH].rstrip()
        measure = self.options["measure"].upper()
        complaint = "\nERROR: Invalid choice\n    Pick a number between 1 and 7\n"
        chosen = self._choice(MODEL_MENU.format(measure=measure), 2, range(1, 8), complaint)
        if chosen == 7:
            menu = SCHNUTE_MENU.format(measure=measure, youngest=youngest, oldest=oldest)
            chosen = self._choice(menu, 2, range(8, 12), " ERROR: Invalid choice\n    Pick number between 8 and 11\n")
        self.options["model"] = MENU[chosen]
        names = legacy_names(MODELS[MENU[chosen]].parameters, measure)
        self.options["start"] = [self._listed(f"\n\nEnter initial estimate of {name}\n", read_real) for name in names]
        self._ask_convergence(names)

    def _ask_convergence(self, names: list[str]) -> None:
        values = {number: float(setting[2]) for number, setting in enumerate(SETTINGS, 1)}
        scales = dict.fromkeys(names, 1.0)
        self._show_settings(values)
        complaint = "ERROR: Invalid choice\nPick Y or N\n"
        while not (reply := self._letter(self.line("\nAre these criteria OK (Y/N)? ")).strip().upper()):
            self._complain(complaint)
        self.criteria_reply = reply
        if reply == "Y":
            return
        if reply == "N":
            self._show_settings(values)
        else:  # The listing complains, but then goes on to the menu.
            self._complain(complaint)
        chosen = 0
        while (chosen := self._pick_setting(chosen)) != STOP:
            _, descriptor, _, wording = SETTINGS[chosen - 1]
            self.say(" Be sure to punch the decimal point\n" if chosen > 3 else "")
            if chosen == SCALING:
                values[chosen] = 0
                for name, scale in scales.items():
                    present = Microsoft("(/,'Present scaling value for ',A4,' is: ',F8.3,/)").line(name, scale)
                    scales[name] = self._setting(f"{present}Enter new scaling value for {name}: ", SCALE_DESCRIPTOR)
            else:
                values[chosen] = self._setting(f"\nEnter new value for {wording}", descriptor)
                self._heed(chosen, values)
            self._show_settings(values)

    def _pick_setting(self, chosen: int) -> int:
        """An answer that cannot be read leaves the last choice standing, as the listing's ERR= branch does."""
        self.say(" (11) STOP changing parameters\n")
        while True:
            answer = self._integer(self.line("\nPick a convergence parameter to change: "), 2)
            chosen = chosen if answer is None else answer
            if 1 <= chosen <= STOP:
                return chosen
            self._complain(" ERROR: Invalid choice\n Pick number between 1 and 11\n")

    def _heed(self, chosen: int, values: dict[int, float]) -> None:
        if chosen not in (ITERATIONS, EVALUATIONS, STEP_TOLERANCE):
            return
        if values[chosen] <= 0:
            self.warnings.append(
                f"convergence setting {chosen} was given as {values[chosen]:g}, so its default is used"
            )
        if chosen != STEP_TOLERANCE:  # Our solver evaluates the SSE once an iteration.
            counts = [values[n] if values[n] > 0 else SETTINGS[n - 1][2] for n in (ITERATIONS, EVALUATIONS)]
            self.options["max_iterations"] = int(min(counts))
        elif values[chosen] > 0:
            self.options["step_tolerance"] = min(values[chosen], LOOSEST_STEP)
        else:
            self.options.pop("step_tolerance", None)

    def _show_settings(self, values: dict[int, float]) -> None:
        self.say("\n\nThe default convergence parameters for the\nNonlinear least squares regression are:\n")
        for number, (caption, descriptor, _, _) in enumerate(SETTINGS, 1):
            self.say(Microsoft(f"(A,{descriptor},/)").line(f"({number}) {caption}", values[number]))

    def ask_bootstrap(self, resample: Callable[[int], object]) -> None:
        """The number of replicates, which is passed to `resample`, and then whether to list the residuals."""
        count = self._replicates()
        while count > 0:
            self.options |= {"boot": count, "residuals": False}
            resample(count)
            answer = self.line("\n\nDo you want to print the residuals (Y/N)?: ")
            second_try = self._count(item) if (item := first_item(answer)) else None
            if self._typed or count <= ORIGINAL_REPLICATES or second_try is None:
                self.options["residuals"] = is_yes(self._letter(answer))
                return
            self.warnings.append(
                f"the answers give {count} replications and then {second_try}; "
                f"GROWBOOT asked again above {ORIGINAL_REPLICATES}, so the later number is used"
            )
            count = second_try if second_try <= limits.REPLICATES else self._replicates()
        self.options["boot"] = 0
        self.options.pop("residuals", None)

    def _replicates(self) -> int:
        prompt = "\n\nNumber of bootstrap replications to perform: "
        while (count := self._listed(prompt, self._count)) > limits.REPLICATES:
            self._complain(f"ERROR: Enter a whole number, up to a maximum of {limits.REPLICATES} replications.\n")
        return count


class _ByWords(Dialogue):
    """For the answers of a job file, which may be written by hand: the first word counts, in whatever column."""

    def _integer(self, answer: str, width: int) -> int | None:
        value = read_integer(first_item(answer))
        return value if value is not None and value < 10 ** max(width, 2) else super()._integer(answer, width)

    def _real(self, answer: str, width: int, decimals: int) -> float | None:
        return read_real(first_item(answer), decimals)

    def _count(self, item: str) -> int | None:
        value = read_real(item)
        return int(value) if value is not None and value.is_integer() else None

    def _letter(self, answer: str) -> str:
        return answer.lstrip()[:1]


@dataclass(frozen=True)
class Replay:
    """What came of putting the questions to saved answers."""

    options: dict[str, Any]
    error: InputError | None
    """Why the answers did not reach the number of replicates."""
    slips: int
    """Answers that were asked for again, or left over."""
    ends_badly: bool
    odd_echo: bool
    """Whether the reply to "see the data?" is nothing like Y, N or a blank."""
    criteria_answered: bool
    """Whether "criteria OK?" got a letter."""


def replay(name: str, lines: list[str], kind: type[Dialogue] = Dialogue) -> Replay:
    """Go through the answers that follow the file names, as far as they last."""
    dialogue, error = kind(name, iter(lines), lambda _: None), None
    try:
        dialogue.ask_input("")
        dialogue.ask_model(0, 0)
        dialogue.ask_bootstrap(lambda _: None)
    except InputError as stopped:
        if "boot" not in dialogue.options:  # A blank last line, which means no residuals, is not among the lines.
            error = stopped
    left_over = [line for line in lines[dialogue.answers_read :] if line.strip()]
    return Replay(
        dialogue.options,
        error,
        slips=len(dialogue.bad_answers) + len(left_over),
        ends_badly=dialogue.answers_read in dialogue.bad_answers,
        odd_echo=not REPLY.fullmatch(dialogue.echo_reply),
        criteria_answered=dialogue.criteria_reply.isalpha(),
    )


def saved_options(name: str, lines: list[str]) -> dict[str, Any]:
    """The options in a job file's answers. Its file names, and any consent to overwrite, are passed over."""
    answers = lines[read_names(lines).lines :] if len(lines) > 1 else []
    readings = [replay(name, answers, kind) for kind in (_ByWords, Dialogue)]
    best = min(readings, key=lambda reading: (reading.error is not None, reading.slips))
    if best.error:
        raise best.error
    return best.options
