"""GROWBOOT's questions, in its order and with its prompts. The answers only fill in `GrowthOptions`."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from lifebatch import limits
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
STEP_TOLERANCE, SCALING, STOP = 5, 10, 11


class Dialogue:
    """Asks the questions, and gathers the options that the answers give."""

    def __init__(self, name: str, answers: Iterator[str], say: Callable[[str], object]) -> None:
        self._name, self._answers, self.say = name, answers, say
        self.options: dict[str, Any] = {}

    def line(self, prompt: str) -> str:
        self.say(prompt)
        answer = next(self._answers, None)
        if answer is None:
            question = [line.strip() for line in prompt.splitlines() if line.strip()] or ["the last question"]
            which = question[0 if prompt.startswith("\nPick a growth") else -1]
            raise InputError(f"{self._name}: the answers ran out at {quoted(which)}")
        return answer

    def _until_valid(
        self, prompt: str, read: Callable[[str], T | None], complaint: str = "", again: str | None = None
    ) -> T:
        while (value := read(self.line(prompt))) is None:
            self.say(complaint)
            prompt = prompt if again is None else again
        return value

    def _choice(self, prompt: str, least: int, most: int, complaint: str, again: str | None = None) -> int:
        def read(answer: str) -> int | None:
            value = read_integer("".join(answer.split()[:1]))
            return value if value is not None and least <= value <= most else None

        return self._until_valid(prompt, read, complaint, again)

    def _number(self, prompt: str, decimals: int = 0) -> float:
        """As in list-directed input, a blank line is no answer and all after the first item is ignored."""
        return self._until_valid(
            prompt, lambda a: read_real(w[0], decimals) if (w := a.replace(",", " ").split()) else None
        )

    def yes(self, prompt: str) -> bool:
        return self.line(prompt).strip().lower().startswith("y")

    def ask_input(self, file: str) -> bool:
        """The measure and the format. Returns whether to echo the records."""
        menu = "\n\nSelect LENGTH or WEIGHT model\n           1 = LENGTH\n           2 = WEIGHT   ==> "
        self.options["measure"] = ("length", "weight")[
            self._choice(menu, 1, 2, " ERROR: Invalid choice - Pick 1 or 2\n") - 1
        ]
        chosen = self._choice(FORMATS.format(file=file), 1, 3, " ERROR: Invalid choice: Pick 1,2, or 3\n", again="")
        self.options["input_format"] = str(chosen)
        if chosen == 2:
            self.options["record_format"] = self._until_valid(RECORD_FORMAT, self._record_format)
        return self.yes("\nIf you want to see the data as it is read in\ntype Y, if not hit <ENTER>: ")

    def _record_format(self, answer: str) -> str | None:
        try:
            plan(answer, ITEMS)
        except InputError as error:
            self.say(f" ERROR: {error}\n")
            return None
        return answer.strip()

    def ask_model(self, youngest: float, oldest: float) -> None:
        """The title, the model, its starting values and the convergence settings."""
        title = self.line("\n\nEnter title for this run (max 80 characters)\n")
        measure = self.options["measure"].upper()
        chosen = self._choice(
            MODEL_MENU.format(measure=measure), 1, 7, "\nERROR: Invalid choice\n    Pick a number between 1 and 7\n"
        )
        if chosen == 7:
            menu = SCHNUTE_MENU.format(measure=measure, youngest=youngest, oldest=oldest)
            chosen = self._choice(menu, 8, 11, " ERROR: Invalid choice\n    Pick number between 8 and 11\n")
        names = legacy_names(MODELS[MENU[chosen]].parameters, measure)
        start = [self._number(f"\n\nEnter initial estimate of {name}\n") for name in names]
        self.options |= {"title": title[:TITLE_LENGTH].rstrip(), "model": MENU[chosen], "start": start}
        self._ask_convergence(names)

    def _ask_convergence(self, names: list[str]) -> None:
        values = {number: float(setting[2]) for number, setting in enumerate(SETTINGS, 1)}
        scales = dict.fromkeys(names, 1.0)
        self._show_settings(values)
        accepted = self._until_valid(
            "\nAre these criteria OK (Y/N)? ",
            lambda answer: {"y": True, "n": False}.get(answer.strip()[:1].lower()),
            "ERROR: Invalid choice\nPick Y or N\n",
        )
        while not accepted:
            self._show_settings(values)
            self.say(" (11) STOP changing parameters\n")
            complaint = " ERROR: Invalid choice\n Pick number between 1 and 11\n"
            chosen = self._choice("\nPick a convergence parameter to change: ", 1, STOP, complaint)
            if chosen == STOP:
                break
            self.say(" Be sure to punch the decimal point\n" if chosen > 3 else "")
            prompt = f"\nEnter new value for {SETTINGS[chosen - 1][3]}"
            if chosen == SCALING:
                values[chosen] = 0
                for name, scale in scales.items():
                    present = Microsoft("(/,'Present scaling value for ',A4,' is: ',F8.3,/)").line(name, scale)
                    scales[name] = self._number(f"{present}Enter new scaling value for {name}: ", 3)
            else:
                values[chosen] = self._number(prompt, 4) if chosen > 3 else self._choice(prompt, 1, 9999, "")
            if chosen <= 2:  # Our solver evaluates the SSE once an iteration.
                self.options["max_iterations"] = int(min(values[1], values[2]))
            elif chosen == STEP_TOLERANCE and values[chosen] > 0:
                self.options["step_tolerance"] = min(values[chosen], 0.01)

    def _show_settings(self, values: dict[int, float]) -> None:
        self.say("\n\nThe default convergence parameters for the\nNonlinear least squares regression are:\n")
        for number, (caption, descriptor, _, _) in enumerate(SETTINGS, 1):
            self.say(Microsoft(f"(A,{descriptor},/)").line(f"({number}) {caption}", values[number]))

    def ask_replicates(self) -> None:
        while (
            count := self._number("\n\nNumber of bootstrap replications to perform: ")
        ) > limits.REPLICATES or count % 1:
            self.say(f"ERROR: Enter a whole number, up to a maximum of {limits.REPLICATES} replications.\n")
        self.options["boot"] = max(int(count), 0)

    def ask_residuals(self) -> None:
        self.options["residuals"] = self.yes("\n\nDo you want to print the residuals (Y/N)?: ")


def saved_options(name: str, lines: list[str]) -> dict[str, Any]:
    """The options in a file of saved answers. Its file names, and any consent to overwrite, are passed over."""
    dialogue = Dialogue(name, iter(lines[2:]), lambda _: None)
    dialogue.ask_input("")
    dialogue.ask_model(0, 0)
    dialogue.ask_replicates()
    if dialogue.options["boot"]:
        try:
            dialogue.ask_residuals()
        except InputError:  # A blank last line, which means no, is not among the lines.
            dialogue.options["residuals"] = False
    return dialogue.options
