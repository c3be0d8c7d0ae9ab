import io
import random
from fractions import Fraction
from functools import cache

import pytest
from pytest import approx

import lifebatch
from lifebatch import limits
from lifebatch.numerics.studbook import kinship
from tests.support import SAMPLES, file, refusal, row, warned

HEADER = "id,sex,birth_date,sire,dam,entry_date,death_date\n"
PAIR = "A,M,2000-05-01,WILD,WILD,2002-03-01,2014-02-11\nB,F,2000-06-01,WILD,WILD,2002-03-01,2015-07-19\n"
SIBS = PAIR + "C,M,2005-05-12,A,B,,\nD,F,2006-06-03,A,B,,\n"


def run(animals, **options):
    return lifebatch.studbook(file(HEADER + animals), boot=0, genetics=True, **options)


def figures(result):
    return {line["name"]: line["value"] for line in result.tables["genetics"]}


def of(result, name):
    line = row(result.tables["kinship"], id=name)
    return line["mean_kinship"], line["inbreeding"], line["known"]


def test_two_full_sibs_by_hand():
    # Each has 1/2 with itself and 1/4 with the other.
    assert list(figures(run(SIBS)).values()) == approx([2, 2, 1, 3 / 8, 5 / 8, 4 / 3, 0])


@pytest.fixture(params=["by ancestors", "by breeders"])
def either_way(request, monkeypatch):
    if request.param == "by breeders":
        monkeypatch.setattr(kinship, "MOST_PATHS", 0)
        monkeypatch.setattr(kinship, "BATCH", 3)


def test_sib_mating_against_wrights_series(either_way):
    book, parents = PAIR, "A,B"
    for step in range(6):
        book += f"m{step},M,{2003 + step}-01-01,{parents},,\nf{step},F,{2003 + step}-01-01,{parents},,\n"
        parents = f"m{step},f{step}"
    result = run(book)
    assert [of(result, f"f{step}")[1] for step in range(6)] == approx([0, 1 / 4, 3 / 8, 1 / 2, 19 / 32, 43 / 64])


def by_recursion(parents):
    """Ballou and Lacy's rules, pair by pair and in fractions. A founder's parents are None."""

    def side(candidates, value):
        return Fraction(sum(value(one) for one in candidates if one is not None)) / len(candidates)

    @cache
    def k(i):
        return Fraction(1) if parents[i] is None else sum(side(some, k) for some in parents[i]) / 2

    def between_parents(i):
        return side(parents[i][0], lambda s: side(parents[i][1], lambda d: k(s) * k(d) * f(s, d)))

    @cache
    def f(i, j):
        i, j = max(i, j), min(i, j)
        if parents[i] is None:
            return Fraction(i == j, 2)
        ks, kd = (side(some, k) for some in parents[i])
        if not ks + kd:
            return 0
        if i == j:
            return (ks**2 + kd**2 + 2 * between_parents(i)) / (ks + kd) ** 2
        return sum(side(some, lambda p: k(p) * f(p, j)) for some in parents[i]) / (ks + kd)

    def inbreeding(i):
        weight = 1 if parents[i] is None else side(parents[i][0], k) * side(parents[i][1], k)
        return 0 if parents[i] is None else between_parents(i) / weight if weight else None

    return k, f, inbreeding


@pytest.mark.parametrize("seed", range(4))
def test_tangled_pedigrees_against_the_recursion(seed, either_way):
    rng, parents, lines, living = random.Random(seed), [], [], []
    for i in range(60):
        pools = [[None, *range(max(i - 16, 0) // 2 * 2 + sex, i, 2)] for sex in (0, 1)]
        founder = i < 6 or rng.random() < 0.1
        parents.append(None if founder else [rng.sample(pool, rng.choice([1, 1, 2, 3])) for pool in pools])
        cells = ["|".join("UNK" if p is None else f"a{p}" for p in some) for some in parents[i] or []] or ["WILD"] * 2
        alive = rng.random() < 0.5
        living += [i] * alive
        dates = f"{1950 + i}-06-01,{'' if alive else '2015-01-01'}"
        lines.append(f"a{i},{'MF'[i % 2]},{1950 + i}-01-01,{','.join(cells)},{dates}\n")
    rng.shuffle(lines)
    result, (k, f, inbreeding) = run("".join(lines)), by_recursion(parents)
    others = [i for i in living if parents[i]]
    means = {i: sum(k(j) * f(i, j) for j in others) / sum(map(k, others)) for i in living if k(i)}
    for i in living:
        expected = [value if value is None else float(value) for value in (means.get(i), inbreeding(i), k(i))]
        assert of(result, f"a{i}") == approx(expected)
    whole = sum(k(i) * means.get(i, 0) for i in others) / sum(map(k, others))
    assert figures(result)["mean_kinship"] == approx(float(whole))
    assert result._findings.data().content  # It is refused unless it reads back to the same figures.


def test_each_lone_wild_parent_is_a_founder_of_its_own():
    result = run(PAIR + "C,M,2005-05-12,WILD,B,,\nD,F,2006-06-03,wild,B,,\n")
    assert figures(result)["founders"] == 3
    assert of(result, "C") == approx(((1 / 2 + 1 / 8) / 2, 0, 1))
    assert not warned(result, "numbered")
    assert warned(run(PAIR + "C,M,2005-05-12,WILD1,B,,\nD,F,2006-06-03,WILD1,B,,\n"), 'through it ("WILD1")')


def test_a_wild_sire_among_equally_likely_ones():
    result = run(SIBS + "E,F,2010-01-01,C | WILD,D,,\n")
    assert of(result, "E")[1:] == approx((1 / 8, 1))
    assert figures(result)["founders"] == 3


def test_blank_parents_mark_no_founder_unless_asked():
    book = SIBS.replace("WILD", "")
    result = run(book)
    assert list(figures(result).values()) == [2, 0, 0, None, None, None, None]
    assert warned(result, "--founders parentless")
    assert "Gene diversity is unknown" in result.report()
    assert figures(run(book, founders="parentless")) == figures(run(SIBS))


def test_a_partly_known_pedigree_is_warned_of():
    assert warned(run(SIBS + "G,M,2009-04-28,,,,\n"), "66.7% of the pedigree is known")
    assert not warned(run(SIBS), "pedigree")


def test_a_wild_birth_to_recorded_parents_is_no_founder():
    book = HEADER.strip() + ",birth_type\n" + SIBS.replace("\n", ",wild\n")
    assert figures(lifebatch.studbook(file(book), boot=0, genetics=True, wild_born="births")) == figures(run(SIBS))


def test_a_capture_in_a_zims_report_marks_a_founder():
    book = (
        "id,sex,birth_date,sire,dam,event,date,location\n"
        "A,M,2000-05-01,UNK,UNK,Wild Capture,2001-01-01,PERU\n,,,,,Transfer,2002-01-01,ZOO\n"
        "B,F,2000-05-01,UNK,UNK,Wild Capture,2001-01-01,PERU\n,,,,,Transfer,2002-01-01,ZOO\n"
        "C,F,2005-05-01,A,B,Birth,2005-05-01,ZOO\n"
    )
    result = lifebatch.studbook(file(book), boot=0, genetics=True, layout="zims-report")
    assert (figures(result)["founders"], of(result, "A")) == (2, approx((1 / 4, 0, 1)))


def test_parents_that_bred_in_the_wild_stay_in_the_pedigree():
    book = (
        "STUD_ID,SEX,BDATE,SIRE_ID,DAM_ID,DATEIN,DATEOUT,DEATHDATE,LOCATION\n"
        "1,1,19800101,WILD,WILD,19800101,,19950101,HILLS\n2,0,19800101,WILD,WILD,19800101,,19950101,HILLS\n"
        "3,0,19900101,1,2,19900101,,,ZOO\n4,1,19910101,1,2,19910101,19930101,,HILLS\n"
    )
    moves = (
        "STUD_ID,TRAN_CODE,LOCATION,TRAN_DATE\n1,AA,HILLS,19800101\n2,AA,HILLS,19800101\n"
        "3,AA,ZOO,19900101\n4,AA,ZOO,19910101\n4,BI,HILLS,19930101\n"
    )
    result = lifebatch.studbook(file(book), events=file(moves), boot=0, genetics=True)
    assert list(figures(result).values())[:4] == [1, 2, 1, 1 / 2]
    assert b",both" in result._findings.data().content


@pytest.mark.parametrize("choice", [{"exclude": ["C", "D"]}, {"where": "id=H"}, {"ids": ["H"], "from_": 2013}])
def test_animals_that_are_left_out_are_still_ancestors(choice):
    result = run(SIBS + "H,F,2012-05-15,C,D,,\n", **choice)
    assert result.tables["kinship"]["id"] == ["H"]
    assert of(result, "H") == approx((5 / 8, 1 / 4, 1))
    data = io.StringIO()
    result.write(data, format="data")
    assert "A,M,2000-05-01,WILD,WILD" in data.getvalue()


@pytest.mark.parametrize(("book", "options", "count"), [(SIBS, {"to": 2004}, 2), (SIBS, {"exclude": ["C", "D"]}, 0)])
def test_founders_alone_or_nobody_give_nulls(book, options, count):
    result = run(book, **options)
    assert list(figures(result).values()) == [count, 0, None, None, None, None, None]
    assert warned(result, "no other animal is listed")
    result.write(io.StringIO(), format="html")


@pytest.mark.parametrize("wild_born", ["imports", "births"])
@pytest.mark.parametrize("entry", ["2000-05-01", ""])
def test_founders_read_back_as_they_entered(entry, wild_born):
    result = run(SIBS.replace("2002-03-01", entry, 1), wild_born=wild_born)
    data = result._findings.data()
    again = lifebatch.studbook(file(data.content), boot=0, genetics=True, wild_born=wild_born)
    assert (again.tables["census"], figures(again)) == (result.tables["census"], figures(result))


def test_bad_flags():
    assert 'found "Z"' in refusal(run, SIBS, exclude="Z")
    assert "once for each" in refusal(run, SIBS, exclude="C,D")
    assert warned(run(SIBS, exclude="A"), 'not present on the last day ("A")')
    for flag in ({"exclude": "C"}, {"founders": "parentless"}):
        assert "add --genetics" in refusal(lifebatch.studbook, file(HEADER + SIBS), **flag)


def test_a_loop_is_named_without_its_descendants():
    message = refusal(run, SIBS + "Z,F,,A,Y,,2010-01-01\nX,F,,A,Y,,2010-01-01\nY,F,,A,B|X,,2010-01-01\n")
    assert '"Y", "X"' in message
    assert '"Z"' not in message


@pytest.mark.parametrize(("name", "says"), [("BREEDERS_AT_ONCE", "among 2 ancestors"), ("GENERATIONS", "generations")])
def test_both_sides_of_the_limits(monkeypatch, name, says):
    monkeypatch.setattr(kinship, "MOST_PATHS", 0)
    monkeypatch.setattr(limits, name, 2)
    assert figures(run(SIBS))["mean_kinship"] == approx(3 / 8)
    monkeypatch.setattr(limits, name, 1)
    assert says in refusal(run, SIBS)


def test_a_shallow_pedigree_can_be_of_any_width(monkeypatch):
    monkeypatch.setattr(limits, "BREEDERS_AT_ONCE", 1)
    assert figures(run(SIBS))["mean_kinship"] == approx(3 / 8)


def test_the_report_ranks_each_sex():
    report = lifebatch.studbook(SAMPLES / "herd.csv", genetics=True, boot=0).report()
    ranked = [line.split() for line in report.split("Mean kinship, lowest first")[1].splitlines()[4:11]]
    assert [cells[1] for cells in ranked] == ["male"] * 3 + ["female"] * 4
    assert ranked == sorted(ranked, key=lambda cells: (cells[1] == "female", float(cells[2])))
    assert "Ballou" in report
