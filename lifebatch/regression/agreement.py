"""What the comparisons of a snapshot share: when two values agree, and a record of what was found."""

from dataclasses import dataclass, field

from lifebatch.regression.comparer import Tolerance
from lifebatch.regression.printout import TOKEN, rows


@dataclass
class Agreement:
    """The comparison of one expected file with one output."""

    expected_name: str
    tolerance: Tolerance
    compared: int = 0
    """How many numbers the expected file offered."""
    problems: list[str] = field(default_factory=list)

    def holds(self, expected: str, found: str) -> bool:
        """Whether two words or cells say the same, with their numbers within the tolerance."""
        if expected == found:
            return True
        if TOKEN.sub("0", expected).casefold() != TOKEN.sub("0", found).casefold():
            return False
        one, other = ([number for row in rows([(0, text)]) for number in row.numbers] for text in (expected, found))
        return len(one) == len(other) and all(map(self.tolerance.allows, one, other))

    def count(self, expected: str) -> None:
        self.compared += len(TOKEN.findall(expected))

    def differ(self, line: int, problem: str) -> None:
        self.problems.append(f"{self.expected_name}:{line}: {problem}")
