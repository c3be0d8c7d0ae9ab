"""Iranipour's (2018) grid: an age a row and a female a column. 0 is alive without eggs, and empty is dead.

age,1,2,3
0,0,0,0
1,4,0,
2,9,7,
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.fertility.dates import are_dates
from lifebatch.readers.fertility.eggs import doubt_sex_ratio
from lifebatch.readers.fertility.grid_axes import ages_run_down, split_survival, with_labels
from lifebatch.readers.fertility.grid_block import BLANK, Block, Found, Warn, find_block, kinds_of, marks_as_blank
from lifebatch.readers.fertility.grid_columns import SCHEDULE_HINT, sign_of_totals
from lifebatch.readers.fertility.lives import GAP_HINT as GAP_HINT
from lifebatch.readers.fertility.lives import marked_values, read_lives, refuse
from lifebatch.readers.fertility.summaries import summaries
from lifebatch.readers.fertility.timeline import Timeline, timeline
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH, SEX_RATIO
from lifebatch.readers.files.sheet import column_letters
from lifebatch.readers.reading import IGNORED, UNUSED, Account, Column
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.flaws import check_cells
from lifebatch.readers.table.headers import Role, assignments, find_column, find_columns, matching
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.table.numbers import Numbers
from lifebatch.readers.table.opening import refuse_table_options
from lifebatch.records import Cohort, Cohorts

TURN_HINT = "if the ages run the other way, give --ages-in"


def read_grid(part: Part, wishes: FertilityWishes, seen: Found | None) -> Cohorts:
    """`seen` is what the evidence found, which for a long text is only the start of the grid."""
    sheet = part.open_sheet()
    if seen is None or seen.block.sheet is not sheet:
        seen = find_block(sheet)
    if seen is None:
        raise InputError(
            f"{sheet.name}: found no rows of numbers; expected a grid with an age a row and a female a column"
        )
    return {None: read_found(part, seen, wishes)}


def read_found(part: Part, seen: Found, wishes: FertilityWishes) -> Cohort:
    """The cohort in a block of a sheet that is open."""
    refuse_table_options(part.name, "a grid", wishes, "where", "by")
    found, sheet, account = seen.block, seen.block.sheet, part.account
    for warning in seen.warnings:
        account.warn(warning)
    if min(found.cells.shape) < 2:
        raise found.fault(0, 0, "expected ages along one side of the grid and females along the other")
    found, ignored = without_ignored(found, wishes.ignore)
    # The labels decide which lines are read, so each of them must have a value.
    check_cells(sheet, account, found.rows[:1], found.columns[1:].tolist(), counts=False)
    check_cells(sheet, account, found.rows[1:], found.columns[:1].tolist(), counts=False)
    given, codes = assignments(wishes.column), Codes(wishes, account)
    block, ages_in = with_labels(found, wishes.ages_in)
    block, births = without_line(block, BIRTH, given.get("birth"))
    block, ratios = without_line(block, SEX_RATIO, given.get("sex_ratio"))
    if min(block.cells.shape) < 2:
        raise found.fault(0, 0, "expected ages along one side of the grid and females along the other")
    block, survival = split_survival(marks_as_blank(block))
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
    females[females] = _not_summaries(block.T.keep(females), account.warn)
    block, survival = block.T.keep(females).T, survival.T.keep(females).T if survival else None
    if not wishes.layout and not survival and (sign := sign_of_totals(block)):
        account.warn(
            f"{listed(list(map(quoted, block.T.labels)))} are read as females, but {sign.why}; {SCHEDULE_HINT}"
        )
    _doubt_hidden(block, account.warn)
    numbers = Numbers(sheet, wishes.decimal, account)
    for counts in (block, survival):
        if counts:
            _check_flaws(counts, account, counts=True)
    if births:
        _check_flaws(births, account, counts=False)
        births = _beside(_recoded(births, codes, "birth").T, block)
    times = timeline(block, births, numbers, account, wishes, TURN_HINT)
    lives = read_lives(block, survival, times, numbers, wishes, account.warn)
    uses = {"eggs": block.T.keep(np.append(True, lives.used)).T, "alive": survival}
    if births and are_dates(block.labels):
        uses["birth"], account.roles["birth"] = births, births.cells[1, 0]
    shares = None
    if ratios and wishes.sex_ratio is None:
        _check_flaws(ratios, account, counts=False)
        shares = _shares(
            _recoded(ratios, codes, "sex_ratio"), numbers, wishes.factor("sex_ratio"), lives.laid, block.turned, times
        )
        uses["sex_ratio"], account.roles["sex_ratio"] = ratios, ratios.cells[0, 1]
    else:
        captions = [cell for row in sheet.head(int(found.rows[0]) + 1) for cell in row]
        doubt_sex_ratio(" ".join([part.title or "", *captions]), wishes, account.warn)
    _give_account(account, found, uses, ignored)
    return replace(lives.cohort, sex_ratio=shares)


def _beside(births: Block, block: Block) -> Block:
    """The births of just the females that the block has."""
    if births.turned != block.turned:
        raise births.fault(1, 0, "the dates of birth should run along the females, one for each")
    return births.T.keep(np.isin(births.columns, block.columns)).T


def _check_flaws(block: Block, account: Account, *, counts: bool) -> None:
    """Refuse a flawed cell in a part of the grid that is read."""
    saved = block.T if block.turned else block
    check_cells(block.sheet, account, saved.rows[1:], saved.columns.tolist(), counts=counts)


def without_ignored(block: Block, names: Sequence[str]) -> tuple[Block, set[int]]:
    """--ignore can name a line of the grid along either side. Also returns the sheet's columns that it names."""
    across = _headers(block)
    for name in names:
        if not matching(across, name):
            find_columns(block.sheet.name, block.labels + block.T.labels, name, "--ignore")
    columns = [1 + index for name in names for index in matching(across, name)]
    # Where a female and an age have one number, the name means the column.
    rows = [1 + i for name in names if not matching(across, name) for i in matching(block.labels, name)]
    kept = block.keep(np.delete(np.arange(len(block.rows)), rows))
    return kept.T.keep(np.delete(np.arange(len(block.columns)), columns)).T, set(block.columns[columns].tolist())


def _headers(block: Block) -> list[str]:
    """The labels of the columns. If these are the sheet's columns too, a letter can name one."""
    return block.T.labels if block.turned else Headers(block.T.labels, block.columns[1:].tolist())


def _doubt_hidden(block: Block, warn: Warn) -> None:
    """A female that is folded out of sight may have been meant to be left out."""
    saved = block.T if block.turned else block
    hidden = np.flatnonzero(np.isin(saved.columns[1:], block.sheet.hidden_columns)) + 1
    if len(hidden):
        letters = [by_letter(int(column)) for column in saved.columns[hidden]]
        names = listed(
            [f"{quoted(label)} in {letter}" for label, letter in zip(saved.cells[0, hidden], letters, strict=True)]
        )
        remedy = "" if block.turned else f"; to leave one out, name it as in --ignore {letters[0]}"
        warn(f"the grid has hidden columns, which are used all the same ({names}){remedy}")


def _recoded(block: Block, codes: Codes, role: str) -> Block:
    texts = block.cells[1:, 1:].ravel().tolist()
    new = codes.apply(texts, role)
    if new is texts:
        return block
    cells, kinds, shape = block.cells.copy(), block.kinds.copy(), block.cells[1:, 1:].shape
    cells[1:, 1:] = np.array(new, dtype=object).reshape(shape)
    kinds[1:, 1:] = np.reshape(kinds_of(list(map(str, new)), {}), shape)
    return marks_as_blank(replace(block, cells=cells, kinds=kinds))


def _give_account(account: Account, found: Block, uses: dict[str, Block | None], ignored: set[int]) -> None:
    """`uses` has the parts of the grid that were read, by their role."""
    sheet, header = found.sheet, int(found.rows[0])
    captions = dict(enumerate(sheet.row(header))) | dict(zip(found.columns.tolist(), found.cells[0], strict=True))
    columns = zip_longest(*map(sheet.row, found.rows.tolist()), fillvalue="")
    held = [column for column, cells in enumerate(columns) if any(map(str.strip, cells))]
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


def without_line(block: Block, role: Role, label: str | None) -> tuple[Block, Block | None]:
    """Take out the line that has a role. It comes back as a column, beside the labels that it runs along."""
    if label == "":
        return block, None
    if label and not matching(_headers(block), label):
        find_column(block.sheet.name, block.labels + block.T.labels, label, "--column")
    for side in (block, block.T):
        labels = _headers(side)
        found = matching(labels, label) if label else [i for i, text in enumerate(labels) if role.matches(text)]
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
    warn(
        f"the analysis left out {names}, since the other females have numbers for labels; "
        "give it a number if it is a female too"
    )
    return np.append(True, numbered)


def _not_summaries(females: Block, warn: Warn) -> Bools:
    """`females` has a row for each. The first entry is for the ages."""
    summary = summaries(females.labels, females.cells[1:, 1:], np.zeros(len(females.labels), dtype=bool))
    if summary.any():
        warn(
            lesser(
                f"the analysis left out {listed([quoted(label) for label in females.cells[1:, 0][summary]])}, "
                "which sums up the females"
            )
        )
    return np.append(True, ~summary)


def _shares(ratios: Block, numbers: Numbers, factor: float, laid: Bools, turned: bool, times: Timeline) -> Floats:
    if ratios.turned != turned:
        raise ratios.fault(0, 1, "the sex ratios should run along the ages, one for each")
    if (times.places != times.places[:, :1]).any():
        problem = "a sex ratio for each date fits no one age, since the births differ"
        raise ratios.fault(0, 1, problem, "give one for all with --sex-ratio")
    ratios = ratios.keep(slice(len(laid) + 1))
    shares = marked_values(ratios, numbers, "the sex ratio")[0] * factor
    refuse(ratios, (shares > 1) | (np.isnan(shares) & laid[:, None]), "the sex ratio should be a share from 0 to 1")
    by_age, places = np.full(len(times.ages), np.nan), times.places[:, 0]
    by_age[places[places >= 0]] = shares[places >= 0, 0]
    return filled_from_next(by_age)


def filled_from_next(shares: Floats) -> Floats:
    """An age without eggs needs no ratio of its own, but averaging can move the next age's eggs to it."""
    following = np.minimum.accumulate(np.where(np.isnan(shares), len(shares) - 1, np.arange(len(shares)))[::-1])[::-1]
    return np.nan_to_num(shares[following])
