"""A schedule's survival, where it is given from one age to the next and not from birth.

x,px,mx        x,px_before,mx
0,0.5,0        0,1,0
1,0.8,2        1,0.5,2
2,0,3          2,0.8,3
"""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import as_flags, quoted
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments

CHANCES = ("px", "px_before")


def lx_from(frame: Frame, role: str, chances: Floats, mx: Floats, wishes: FertilityWishes) -> Floats:
    header = frame.chosen[role]
    hint = f"if it is a percentage, give --scale {role}=0.01"
    frame.refuse(chances > 1, role, f"{role} should be a share from 0 to 1", hint)
    if role == "px_before":
        factors = chances if chances[0] >= 0 else np.append(1, chances[1:])
    else:
        factors = np.append(1, chances[:-1])
        if "px" not in assignments(wishes.column) and _could_lead_up_to_its_age(chances, mx):
            problem = f"{quoted(header)} starts at 1, as lx does, so it is unclear which step each value is for"
            to_next, from_last = (as_flags([("column", f"{name}={header}")]) for name in CHANCES)
            hint = f"for survival to the next age, give {to_next}; for survival from the age before, give {from_last}"
            if not (np.diff(chances) > 0).any():
                hint += f"; for survival from birth, give {as_flags([('column', f'lx={header}')])}"
            raise frame.fault(0, role, problem, hint)
    lx = np.cumprod(factors)
    none_left = np.logical_or.accumulate(lx == 0)
    if (lacking := np.isnan(lx) & ~none_left).any():
        frame.refuse(np.roll(lacking, -1 if role == "px" else 0), role, f"{role} should be a number while some live")
    steps = "of all earlier ages" if role == "px" else "up to and including that age"
    frame.account.assume("lx", f"at each age, the product of the {header} {steps}")
    return np.where(none_left, 0, lx)


def _could_lead_up_to_its_age(px: Floats, mx: Floats) -> bool:
    """A lone 1 at the start suggests so, unless the last row shows that px looks ahead."""
    looks_ahead = np.isnan(px[-1]) or (px[-1] == 0 and mx[-1] > 0)
    return bool(len(px) > 1 and px[0] == 1 and px[1] < 1 and not looks_ahead)
