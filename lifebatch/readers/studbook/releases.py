"""Releases to the wild: when each animal is out of the population, and when it is in."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.reading import Reading
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.records import DAY_NUMBERS, Events, Presence, State

SUBJECT = "released animals"
"""The name of the account's entry."""


class Kind(IntEnum):
    BIRTH = 0
    CAPTURE = 1
    TRANSFER = 2
    RELEASE = 3
    DEATH = 4
    LOST = 5
    FOUND = 6


class Moves(NamedTuple):
    """In order of animal and day."""

    animal: Ints
    day: Floats
    kind: Ints
    location: Ints

    @property
    def first(self) -> Bools:
        return np.asarray(np.diff(self.animal, prepend=-1) != 0)

    def take(self, which: Bools) -> "Moves":
        return Moves(self.animal[which], self.day[which], self.kind[which], self.location[which])


def release_sites(moves: Moves, animals: Animals) -> Bools:
    """Which locations are the wild.

    A holding pen can see the odd release, so a site has more releases than transfers. A place to which no animal
    is ever moved is one too if released animals die there, since they got there by themselves.
    """

    def at_each_place(which: Bools) -> Ints:
        return np.bincount(moves.location[which], minlength=len(animals.locations.names))

    released = moves.kind == Kind.RELEASE
    transfers = at_each_place(moves.kind == Kind.TRANSFER)
    strays = at_each_place((moves.kind == Kind.DEATH) & np.roll(released, 1) & ~moves.first)
    others = at_each_place((moves.kind == Kind.DEATH) & ~np.roll(released, 1) | (moves.kind == Kind.BIRTH))
    sites = (at_each_place(released) > transfers) | ((transfers == 0) & (strays > others))
    return np.asarray(sites & np.array([bool(name) for name in animals.locations.names], dtype=bool))


def goes_to_the_wild(moves: Moves, sites: Bools) -> Bools:
    arrives = np.isin(moves.kind, (Kind.BIRTH, Kind.TRANSFER))
    return np.asarray((moves.kind == Kind.RELEASE) | (arrives & sites[moves.location]))


def absences(animals: Animals, moves: Moves, wishes: StudbookWishes) -> Events:
    """The days on which animals go out, are lost and come back.

    One that begins outside gets an entry date, or else is not usable. A parent that is out becomes unknown.
    """
    sites = release_sites(moves, animals)
    followed = np.full(len(sites), wishes.released == "follow")
    followed[[place for place in map(animals.locations.find, wishes.location) if place is not None]] = True
    goes_out = goes_to_the_wild(moves, sites) & ~followed[moves.location]
    out = _latest(moves, goes_out, np.isin(moves.kind, (Kind.DEATH, Kind.LOST, Kind.FOUND)))
    lost = _latest(moves, moves.kind == Kind.LOST, moves.kind == Kind.DEATH)
    presence = np.where(lost, Presence.LOST, np.where(out, Presence.EXPORTED, Presence.HERE))

    starts_out = np.zeros(len(animals.sex), dtype=bool)
    from_the_wild = np.isin(moves.kind, (Kind.BIRTH, Kind.CAPTURE)) & (sites & ~followed)[moves.location]
    starts_out[moves.animal[moves.first & from_the_wild]] = True
    history = _History(moves, out, starts_out)
    born_out = _delay_entries(animals, history, presence == Presence.HERE)
    uncredited = _forget_parents(animals, history)
    if wishes.released or (moves.kind == Kind.RELEASE).any():
        _tell_the_account(animals, sites, followed, born_out, uncredited)
    changes = presence != np.where(moves.first, Presence.HERE, np.roll(presence, 1))
    return Events(moves.animal[changes], moves.day[changes], np.full(changes.sum(), State.PRESENT), presence[changes])


def _latest(moves: Moves, values: Bools, silent: Bools) -> Bools:
    """After each move, the value of the animal's latest move that is not silent on the matter."""
    rows = np.where(moves.first | ~silent, np.arange(len(values)), 0)
    return np.asarray(values[np.maximum.accumulate(rows)])


class _History(NamedTuple):
    moves: Moves
    out: Bools
    """After each move."""
    starts_out: Bools
    """For each animal, before its first move."""

    def is_out(self, animal: Ints, day: Floats) -> Bools:
        """Whether each animal is out at the end of the day beside it."""
        keys = self.moves.animal * DAY_NUMBERS + self.moves.day
        row = np.searchsorted(keys, animal * DAY_NUMBERS + np.nan_to_num(day), side="right") - 1
        has_moved = np.append(self.moves.animal, -1)[row] == animal
        return np.where(has_moved, np.append(self.out, False)[row], self.starts_out[animal])


def _delay_entries(animals: Animals, history: _History, here: Bools) -> int:
    """An animal that begins in the wild is no birth: it enters when it is first taken in. Returns how many do."""
    moves, begin, everyone = history.moves, animals.begin, np.arange(len(animals.sex))
    # One that is born in and released on the same day is still a birth.
    outside = history.is_out(everyone, begin) & (history.starts_out | history.is_out(everyone, begin - 1))
    outside &= animals.usable
    taken_in = np.full(len(begin), np.nan)
    rows = here & (moves.day > begin[moves.animal])
    np.fmin.at(taken_in, moves.animal[rows], moves.day[rows])
    animals.entry[outside] = taken_in[outside]
    never = outside & np.isnan(taken_in)
    animals.usable[never] = animals.gone[never] = animals.wild[never] = False
    frame = animals.faults.frame
    frame.account.filter(frame.rows[never], "never taken in from a release site")
    return int(outside.sum())


def _forget_parents(animals: Animals, history: _History) -> int:
    """A parent that is out has no time at risk to set against its young. Returns how many young are affected."""
    affected = np.zeros(len(animals.sex), dtype=bool)
    for parents in (animals.sires, animals.dams):
        fresh = (parents.parent >= 0) & np.isnan(parents.gamete[parents.young])
        out = fresh & history.is_out(parents.parent, animals.birth[parents.young] - 1)
        parents.parent[out] = -1
        affected[parents.young[out]] = True
    return int((affected & animals.usable & np.isnan(animals.entry)).sum())


def _tell_the_account(animals: Animals, sites: Bools, followed: Bools, born_out: int, uncredited: int) -> None:
    account = animals.faults.frame.account
    if followed.all():
        account.assume(SUBJECT, "they stay in the population, with their deaths and their young")
    else:
        account.assume(
            SUBJECT,
            f"they are out from release until they are taken back in; so are {counted(born_out, 'animal')} that "
            f"began at a release site; a parent that was out is taken as unknown for {counted(uncredited, 'birth')}",
        )
    for subject, which in (("release sites, in", sites & followed), ("release sites, out", sites & ~followed)):
        if which.any():
            names = sorted(animals.locations.names[place] for place in np.flatnonzero(which))
            account.assume(subject, listed(names, len(names)))


def warn_of_unseen_releases(animals: Animals) -> None:
    """Without moves, a release site shows as a last location where some die and most of the others only leave.

    Not all of them do, since those that hatched there have no DATEOUT.
    """

    def at_each_place(which: Bools) -> Ints:
        return np.bincount(animals.location[which & animals.usable], minlength=len(animals.locations.names))

    dead, left = np.isfinite(animals.death), np.isfinite(animals.exit)
    died = at_each_place(dead)
    suspect = (died > 0) & (at_each_place(left & ~dead) > at_each_place(~dead & ~left & ~animals.gone))
    if places := [place for place in np.flatnonzero(suspect).tolist() if animals.locations.names[place]]:
        deaths = int(died[places].sum())
        names = listed([quoted(name) for name in sorted(animals.locations.names[place] for place in places)])
        animals.faults.frame.warn(
            f"the book has {counted(deaths, 'death')} at {names}, where other animals only leave; if those were "
            "releases, survival is too low, since the survivors' time there is not counted; add --events MOVES.DBF"
        )


def refuse_idle_released(name: str, released: str | None, reading: Reading) -> None:
    if released and not any(SUBJECT in account.assumptions for account in reading.accounts):
        raise InputError(
            f"{name}: --released {released} needs the dates of releases, from SPARKS's moves or a ZIMS report\n"
            "hint: add --events MOVES.DBF, or drop --released"
        )
