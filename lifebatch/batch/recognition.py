"""Which analysis should read a file of an archive, and whether that is only a guess."""

from typing import NamedTuple

from lifebatch.analyses import registry
from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.attempts import claims_to
from lifebatch.analyses.growth.answers import recognise_answers
from lifebatch.batch.state import FAILED, SKIPPED, Entry
from lifebatch.batch.task import Task, one_line
from lifebatch.errors import DamagedFile, InputError, PackedFile
from lifebatch.readers.layout import Verdict
from lifebatch.regression.old_report import kind_of_printout


class Recognised(NamedTuple):
    analysis: AnyAnalysis
    guess: str = ""
    """What the guess rests on, if nothing is sure."""


def recognise(task: Task) -> Recognised | Entry:
    """The one analysis that should read a file, or else the entry that says why none does."""
    name = task.source.name
    try:
        return _recognised(task)
    except InputError as error:
        status = FAILED if isinstance(error, DamagedFile) else SKIPPED
        message = one_line(error) if status == FAILED else one_line(error).removeprefix(f"{name}: ")
        return Entry(name, status, message, key=task.key, packed=isinstance(error, PackedFile))


def _recognised(task: Task) -> Recognised:
    if printout := kind_of_printout(task.source.data):
        raise InputError(f"{printout}, not an input")
    if task.analysis and not recognise_answers(task.source):
        return Recognised(registry.load(task.analysis))
    claims, vouched = claims_to(task.source, task.options), task.hints.analysis
    sure = any(claim.evidence.verdict is Verdict.SURE for claim in claims.values())
    if not sure and recognise_answers(task.source):
        raise InputError("saved answers of GROWBOOT, not an input")
    if vouched and (vouched in claims or (task.hints.named and not sure)):
        return Recognised(registry.load(vouched))
    if len(claims) > 1:
        titles = " or ".join(claim.layout.title for claim in claims.values())
        raise InputError(f"it could be {titles}; name its analysis in a job file")
    if not claims:
        raise InputError("not recognised as the input of any analysis; if it is one, name its analysis in a job file")
    name, claim = claims.popitem()
    if claim.evidence.verdict is not Verdict.POSSIBLE or task.options.keys() & {"layout", "input_format"}:
        return Recognised(registry.load(name))
    guess = (
        f"a guess: it is read as {claim.layout.title} only because {claim.evidence.why}; "
        "if that is right, name its analysis in a job file"
    )
    return Recognised(registry.load(name), guess)
