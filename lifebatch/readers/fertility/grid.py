"""Iranipour's (2018) grid: an age a row and a female a column. 0 is alive without eggs, and empty is dead.

age,1,2,3
0,0,0,0
1,4,0,
2,9,7,
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.grid_axes import age_text, ages_run_down, gaps, split_survival, usual_step, with_labels
from lifebatch.readers.fertility.grid_block import BLANK, Block, Warn, find_block, kinds_of
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.files.sheet import column_letters
from lifebatch.readers.reading import IGNORED, UNUSED, Account, Column
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.flaws import check_cells
from lifebatch.readers.table.headers import Role, assignments, find_column, find_columns, matching
from lifebatch.readers.table.numbers import NumberError, Numbers, code_hint
from lifebatch.readers.table.opening import refuse_table_options
from lifebatch.records import Cohort, Cohorts

SEX_RATIO = Role("sex_ratio", "sexratio sexrate sx proportionfemale femaleratio", shared=True)
STEP_SLACK = 0.02
"""Ages such as 0.33, 0.67 and 1 are rounded, so their steps may differ by this share."""
GAP_HINT = "write 0 if she was alive and laid none, or give --gaps zero"


def read_grid(part: Part, wishes: FertilityWishes) -> Cohorts:
    refuse_table_options(part.name, "a grid", wishes, "where", "by")
    sheet, account = part.open_sheet(), part.account
    found = find_block(sheet, account.warn)
    if found is None:
        raise InputError(
            f"{sheet.name}: found no rows of numbers; expected a grid with an age a row and a female a column"
        )
    if min(found.cells.shape) < 2:
        raise found.fault(0, 0, "expected ages along one side of the grid and females along the other")
    found, ignored = _without_ignored(found, wishes.ignore)
    # The labels decide which lines are read, so each of them must have a value.
    check_cells(sheet, account, found.rows[:1], found.columns[1:].tolist(), counts=False)
    check_cells(sheet, account, found.rows[1:], found.columns[:1].tolist(), counts=False)
    ratio_label, codes = assignments(wishes.column).get("sex_ratio"), Codes(wishes, account)
    block, ages_in = with_labels(found, wishes.ages_in)
    block, ratios = _without_sex_ratios(block, ratio_label)
    block, survival = split_survival(block)
    block = _recoded(block, codes, "eggs")
    if ages_in or ratios:
        down = ages_in == "rows" if ages_in else bool(ratios and not ratios.turned)
    else:
        present = (survival.cells[1:, 1:] == "1") if survival else block.kinds[1:, 1:] != BLANK
        down = ages_run_down(block, present, account.warn)
        account.assume("ages", "one a row" if down else "one a column")
    if not down:
        block, survival = block.T, survival.T if survival else None
    if down and sheet.unaligned:
        problem = "the rows differ in length and are not in columns, so it is unclear which female is missing"
        raise InputError(f"{sheet.name}: {problem}\nhint: save the grid as CSV, or with its columns aligned")

    females = _numbered_females(block, account.warn)
    block, survival = block.T.keep(females).T, survival.T.keep(females).T if survival else None
    numbers = Numbers(sheet, wishes.decimal, account)
    for counts in (block, survival):
        if counts:
            _check_flaws(counts, account, counts=True)
    ages, step = _ages(block, numbers, codes)
    eggs = _values(block, numbers, "the number of eggs")
    if survival:
        alive = _given_survival(block, eggs, survival, numbers)
    else:
        alive = _lives(block, eggs, wishes.zero_gaps, account.warn)
    used = _females(block, alive, ages[0], account.warn)
    uses = {"eggs": block.T.keep(np.append(True, used)).T, "alive": survival}
    shares = None
    if ratios and wishes.sex_ratio is None:
        _check_flaws(ratios, account, counts=False)
        laid = np.asarray(np.nan_to_num(eggs).any(axis=1))
        shares = _shares(_recoded(ratios, codes, "sex_ratio"), numbers, laid, block.turned)
        uses["sex_ratio"], account.roles["sex_ratio"] = ratios, ratios.cells[0, 1]
    _give_account(account, found, uses, ignored)
    return {None: Cohort(ages, step, np.ascontiguousarray(alive.T[used]), np.nan_to_num(eggs.T[used]), shares)}


def _check_flaws(block: Block, account: Account, *, counts: bool) -> None:
    """Refuse a flawed cell in a part of the grid that is read."""
    saved = block.T if block.turned else block
    check_cells(block.sheet, account, saved.rows[1:], saved.columns.tolist(), counts=counts)


def _without_ignored(block: Block, names: Sequence[str]) -> tuple[Block, set[int]]:
    """--ignore can name a line of the grid along either side. Also returns the sheet's columns that it names."""
    for name in names:
        find_columns(block.sheet.name, block.labels + block.T.labels, name, "--ignore")
    columns = [1 + index for name in names for index in matching(block.T.labels, name)]
    # Where a female and an age have one number, the name means the column.
    rows = [1 + i for name in names if not matching(block.T.labels, name) for i in matching(block.labels, name)]
    kept = block.keep(np.delete(np.arange(len(block.rows)), rows))
    return kept.T.keep(np.delete(np.arange(len(block.columns)), columns)).T, set(block.columns[columns].tolist())


def _recoded(block: Block, codes: Codes, role: str) -> Block:
    texts = block.cells[1:, 1:].ravel().tolist()
    new = codes.apply(texts, role)
    if new is texts:
        return block
    cells, kinds, shape = block.cells.copy(), block.kinds.copy(), block.cells[1:, 1:].shape
    cells[1:, 1:] = np.array(new, dtype=object).reshape(shape)
    kinds[1:, 1:] = np.reshape(kinds_of(list(map(str, new)), {}), shape)
    return replace(block, cells=cells, kinds=kinds)


def _give_account(account: Account, found: Block, uses: dict[str, Block | None], ignored: set[int]) -> None:
    """`uses` has the parts of the grid that were read, by their role."""
    sheet, header = found.sheet, int(found.rows[0])
    captions = dict(enumerate(sheet.row(header))) | dict(zip(found.columns.tolist(), found.cells[0], strict=True))
    held = {column for row in found.rows.tolist() for column, cell in enumerate(sheet.row(row)) if cell.strip()}
    use_of = {column: IGNORED if column in ignored else UNUSED for column in held}
    account.leave_out(found.rows, "not part of the grid")
    account.leave_out([header], "the header")
    for role, block in reversed(uses.items()):
        if block is not None:
            as_saved = block.T if block.turned else block
            account.use(as_saved.rows[1:])
            use_of |= dict.fromkeys(as_saved.columns[1:].tolist(), role)
            if as_saved.columns[0] != as_saved.columns[1]:  # A grid with no labels has no column for them.
                use_of[int(as_saved.columns[0])] = "female" if block.turned else "age"
    for column, use in use_of.items():
        account.columns[column] = Column(captions.get(column, "").strip() or f"column {column_letters(column)}", use)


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


def _numbered_females(block: Block, warn: Warn) -> Bools:
    """Among numbered females, a column such as "Temp" is not one. The first entry is for the ages."""
    labels = block.T.labels
    numbered = np.array([any(map(str.isdigit, label)) for label in labels], dtype=bool)
    if numbered.all() or 2 * numbered.sum() <= len(labels):
        return np.ones(len(labels) + 1, dtype=bool)
    names = listed([quoted(label) for label in block.cells[0, 1:][~numbered]])
    warn(f"left out {names}, since the females have numbers; number it if it is one of them")
    return np.append(True, numbered)


def _values(block: Block, numbers: Numbers, what: str) -> Floats:
    texts = block.cells[1:, 1:].ravel().tolist()
    try:
        values = numbers.read(texts, what).reshape(block.cells[1:, 1:].shape)
    except NumberError as error:
        row, column = divmod(error.index, block.cells.shape[1] - 1)
        hint = error.hint or "leave the cell empty once she is dead, and write 0 for no eggs"
        raise block.fault(row + 1, column + 1, error.problem, hint) from None
    _refuse(block, values < 0, f"{what} should be 0 or more", "leave the cell empty once she is dead")
    return values


def _refuse(block: Block, bad: Bools, problem: str, hint: str | None = None) -> None:
    if bad.any():
        row, column = (int(index) + 1 for index in np.argwhere(bad)[0])
        found = quoted(block.cells[row, column]) if block.cells[row, column] else "an empty cell"
        place = f"{quoted(block.cells[0, column])} at age {block.cells[row, 0]}"
        raise block.fault(
            row, column, f"{problem}, found {found} for {place}", code_hint(block.cells[row, column]) or hint
        )


def _ages(block: Block, numbers: Numbers, codes: Codes) -> tuple[Floats, float]:
    texts = [age_text(str(label)) for label in codes.apply(list(block.labels), "age")]
    hint = "if the ages run the other way, give --ages-in"
    try:
        ages = numbers.read(texts, "an age")
    except NumberError as error:
        raise block.fault(error.index + 1, 0, error.problem, error.hint or hint) from None
    if not (ages >= 0).all():
        row = int((ages >= 0).argmin())
        raise block.fault(row + 1, 0, f"an age should be 0 or more, found {quoted(texts[row])}", hint)
    steps = np.diff(ages)
    step = usual_step(steps)
    if (uneven := (steps <= 0) | (abs(steps - step) > STEP_SLACK * step)).any():
        row = int(uneven.argmax()) + 1
        problem = f"ages should rise in equal steps, found {texts[row]} after {texts[row - 1]}"
        raise block.fault(row + 1, 0, problem, f"add the missing ages, with 0 for each living female; {hint}")
    return ages, float(steps.mean()) if len(steps) else step


def _lives(block: Block, eggs: Floats, zero_gaps: bool, warn: Warn) -> Bools:
    present = ~np.isnan(eggs)
    inside = gaps(present)
    if not zero_gaps:
        _refuse(block, inside, "a life has a gap: expected eggs or 0, since she is alive later", GAP_HINT)
    elif inside.any():
        warn(f"read {counted(int(inside.sum()), 'empty cell')} inside a life as no eggs")
    if present.all():
        warn(
            "the grid has no empty cell, so every female lives to the last age; if zeros pad it after death, clear them"
        )
    return present | inside


def _given_survival(block: Block, eggs: Floats, survival: Block, numbers: Numbers) -> Bools:
    alive = _values(survival, numbers, "survival") == 1
    _refuse(survival, gaps(alive), "survival should be 1 until death, since she is alive later")
    _refuse(block, (eggs > 0) & ~alive, "the survival block says that she is dead, so expected no eggs")
    return np.asarray(alive)


def _females(block: Block, alive: Bools, first_age: float, warn: Warn) -> Bools:
    """An empty column is an unused one, unless she could have died before the grid starts."""
    recorded = alive.any(axis=0)
    if not recorded.any():
        raise block.fault(1, 1, "the grid has no living female; expected eggs or 0")
    used = np.logical_or.accumulate(np.flip(recorded))[::-1] if first_age > 0 else recorded
    for which, fate in ((used & ~recorded, f"counted as dead by age {first_age:g}"), (~used, "left out")):
        if names := [quoted(label) for label in block.cells[0, 1:][which]]:
            warn(f"{counted(len(names), 'female')} with no entry at any age ({listed(names)}): {fate}")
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
