"""What SPARKS means by its codes. They are inferred from one real export."""

from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.records import Sex

SEXES = {"0": Sex.FEMALE, "1": Sex.MALE}
FIELDS = {"id": "studid", "birth_date": "bdate", "sire": "sireid", "dam": "damid", "entry_date": "datein"}


def has_dead_flag(frame: Frame, sparks: bool) -> bool:
    """SPARKS sets DEAD for every animal that has left, and it still does in a copy whose sexes are spelt out."""
    headers = {role: simplified(header) for role, header in frame.chosen.items()}
    copied = (headers.get("id"), headers.get("birth_date"), headers.get("exit_date")) == ("studid", "bdate", "dateout")
    return headers.get("status") == "dead" and (sparks or copied)
