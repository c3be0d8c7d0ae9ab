"""Iranipour's (2018) grid: an age a row and a female a column. 0 is alive without eggs, and empty is dead."""

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.fertility.grid_axes import age_text, ages_run_down, gaps, split_survival, usual_step, with_labels
from lifebatch.readers.fertility.grid_block import BLANK, Block, axis_word, find_block
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table.headers import Role, find_column, matching
from lifebatch.readers.table.numbers import NumberError, Numbers
from lifebatch.records import Cohort

SEX_RATIO = Role("sex_ratio", "sexratio sexrate sx proportionfemale femaleratio")
GAP_HINT = "write 0 if she was alive and laid none, or give --gaps zero"


def read_grid(
    sheet: Sheet,
    warnings: list[str],
    *,
    ages_in: str | None,
    zero_gaps: bool,
    ratio_label: str | None,
    decimal: str | None,
) -> tuple[Cohort, str | None] | None:
    """The cohort and the label of its sex ratios, or None if the sheet has no rows of numbers."""
    found = find_block(sheet, warnings)
    if found is None:
        return None
    if min(found.cells.shape) < 2:
        raise found.fault(0, 0, "expected ages along one side of the grid and females along the other")
    block, ages_in = with_labels(found, ages_in)
    block, ratios = _without_sex_ratios(block, ratio_label)
    block, survival = split_survival(block)
    if ages_in or ratios:
        down = ages_in == "rows" if ages_in else bool(ratios and not ratios.turned)
    else:
        down = ages_run_down(
            block, (survival.cells[1:, 1:] == "1") if survival else block.kinds[1:, 1:] != BLANK, warnings
        )
    if not down:
        block, survival = block.T, survival.T if survival else None
    if down and sheet.unaligned:
        problem = "the rows differ in length and are not in columns, so it is unclear which female is missing"
        raise InputError(f"{sheet.name}: {problem}\nhint: save the grid as CSV, or with its columns aligned")

    females = _numbered_females(block, warnings)
    block, survival = block.T.keep(females).T, survival.T.keep(females).T if survival else None
    numbers = Numbers(sheet, decimal)
    ages, step = _ages(block, numbers)
    eggs = _values(block, numbers, "the number of eggs")
    alive = _given_survival(block, eggs, survival, numbers) if survival else _lives(block, eggs, zero_gaps, warnings)
    used = _females(block, alive, ages[0], warnings)
    shares = _shares(ratios, numbers, np.asarray(np.nan_to_num(eggs).any(axis=1)), block.turned) if ratios else None
    cohort = Cohort(ages, step, np.ascontiguousarray(alive.T[used]), np.nan_to_num(eggs.T[used]), shares)
    return cohort, ratios.cells[0, 1] if ratios else None


def looks_like_grid(sheet: Sheet) -> bool:
    """Whether a sheet is meant as a grid, faulty or not: it has ages, and counts for numbered or ending lives."""
    block = find_block(sheet, [])
    if block is None or min(block.cells.shape) < 3:
        return False
    corner, body = block.cells[0, 0], block.kinds[1:, 1:]
    numbered = [all(age_text(t)[-1:].isdigit() for t in side.labels[:3]) for side in (block, block.T)]
    zeros = (block.cells[1:, 1:] == "0").any()
    if all(numbered) and (axis_word(corner) or ((zeros or (body == BLANK).any()) and not corner[:1].isdigit())):
        return True
    return bool(
        any(numbered) and axis_word(corner) and zeros and (body[-1] == BLANK).any() and (body[0] != BLANK).all()
    )


def _without_sex_ratios(block: Block, label: str | None) -> tuple[Block, Block | None]:
    """Take out the line of sex ratios. It comes back as a column, beside the labels of the ages."""
    if label == "":
        return block, None
    if label:
        find_column(block.sheet.name, block.labels + block.T.labels, label, "--column")
    for side in (block, block.T):
        labels = side.T.labels
        found = matching(labels, label) if label else [i for i, text in enumerate(labels) if SEX_RATIO.matches(text)]
        if found:
            rest = side.T.keep(np.arange(len(labels) + 1) != found[0] + 1).T
            return rest.T if side.turned else rest, side.T.keep([0, found[0] + 1]).T
    return block, None


def _numbered_females(block: Block, warnings: list[str]) -> Bools:
    """Among numbered females, a column such as "Temp" is not one. The first entry is for the ages."""
    labels = block.T.labels
    numbered = np.array([any(map(str.isdigit, label)) for label in labels], dtype=bool)
    if numbered.all() or 2 * numbered.sum() <= len(labels):
        return np.ones(len(labels) + 1, dtype=bool)
    names = listed([quoted(label) for label in block.cells[0, 1:][~numbered]])
    warnings.append(f"left out {names}, since the females have numbers; number it if it is one of them")
    return np.append(True, numbered)


def _values(block: Block, numbers: Numbers, what: str) -> Floats:
    texts = block.cells[1:, 1:].ravel().tolist()
    try:
        known = numbers.read(texts, what)
    except NumberError as error:
        row, column = divmod(texts.index(error.text), block.cells.shape[1] - 1)
        hint = error.hint or "leave the cell empty once she is dead, and write 0 for no eggs"
        raise block.fault(row + 1, column + 1, error.problem, hint) from None
    values = np.fromiter(map(known.__getitem__, texts), float, len(texts)).reshape(block.cells[1:, 1:].shape)
    _refuse(block, values < 0, f"{what} should be 0 or more", "leave the cell empty once she is dead")
    return values


def _refuse(block: Block, bad: Bools, problem: str, hint: str | None = None) -> None:
    if bad.any():
        row, column = (int(index) + 1 for index in np.argwhere(bad)[0])
        found = quoted(block.cells[row, column]) if block.cells[row, column] else "an empty cell"
        place = f"{quoted(block.cells[0, column])} at age {block.cells[row, 0]}"
        raise block.fault(row, column, f"{problem}, found {found} for {place}", hint)


def _ages(block: Block, numbers: Numbers) -> tuple[Floats, float]:
    texts = [age_text(label) for label in block.labels]
    hint = "if the ages run the other way, give --ages-in"
    try:
        known = numbers.read(texts, "an age")
    except NumberError as error:
        raise block.fault(texts.index(error.text) + 1, 0, error.problem, error.hint or hint) from None
    ages = np.array([known[text] for text in texts])
    if not (ages >= 0).all():
        row = int((ages >= 0).argmin())
        raise block.fault(row + 1, 0, f"an age should be 0 or more, found {quoted(texts[row])}", hint)
    steps = np.diff(ages)
    step = usual_step(steps)
    if (uneven := (steps <= 0) | (abs(steps - step) > 0.02 * step)).any():
        row = int(uneven.argmax()) + 1
        problem = f"ages should rise in equal steps, found {texts[row]} after {texts[row - 1]}"
        raise block.fault(row + 1, 0, problem, f"add the missing ages, with 0 for each living female; {hint}")
    return ages, float(steps.mean()) if len(steps) else step


def _lives(block: Block, eggs: Floats, zero_gaps: bool, warnings: list[str]) -> Bools:
    present = ~np.isnan(eggs)
    inside = gaps(present)
    if not zero_gaps:
        _refuse(block, inside, "a life has a gap: expected eggs or 0, since she is alive later", GAP_HINT)
    elif inside.any():
        warnings.append(f"read {counted(int(inside.sum()), 'empty cell')} inside a life as no eggs")
    if present.all():
        warnings.append(
            "the grid has no empty cell, so every female lives to the last age; if zeros pad it after death, clear them"
        )
    return present | inside


def _given_survival(block: Block, eggs: Floats, survival: Block, numbers: Numbers) -> Bools:
    alive = _values(survival, numbers, "survival") == 1
    _refuse(survival, gaps(alive), "survival should be 1 until death, since she is alive later")
    _refuse(block, (eggs > 0) & ~alive, "the survival block says that she is dead, so expected no eggs")
    return np.asarray(alive)


def _females(block: Block, alive: Bools, first_age: float, warnings: list[str]) -> Bools:
    """An empty column is an unused one, unless she could have died before the grid starts."""
    recorded = alive.any(axis=0)
    if not recorded.any():
        raise block.fault(1, 1, "the grid has no living female; expected eggs or 0")
    used = np.logical_or.accumulate(np.flip(recorded))[::-1] if first_age > 0 else recorded
    for which, fate in ((used & ~recorded, f"counted as dead by age {first_age:g}"), (~used, "left out")):
        if names := [quoted(label) for label in block.cells[0, 1:][which]]:
            warnings.append(f"{counted(len(names), 'female')} with no entry at any age ({listed(names)}): {fate}")
    return np.asarray(used)


def _shares(ratios: Block, numbers: Numbers, laid: Bools, turned: bool) -> Floats:
    if ratios.turned != turned:
        raise ratios.fault(0, 1, "the sex ratios should run along the ages, one for each")
    ratios = ratios.keep(slice(len(laid) + 1))
    shares = _values(ratios, numbers, "the sex ratio")
    _refuse(ratios, (shares > 1) | (np.isnan(shares) & laid[:, None]), "the sex ratio should be a share from 0 to 1")
    return filled_from_next(shares[:, 0])


def filled_from_next(shares: Floats) -> Floats:
    """An age without eggs needs no ratio of its own, but averaging can move the next age's eggs to it."""
    following = np.minimum.accumulate(np.where(np.isnan(shares), len(shares) - 1, np.arange(len(shares)))[::-1])[::-1]
    return np.nan_to_num(shares[following])
