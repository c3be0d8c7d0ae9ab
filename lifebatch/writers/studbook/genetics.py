"""Mean kinship and gene diversity, in words and in tables fit for a paper."""

from typing import Any

from lifebatch.errors import counted
from lifebatch.writers import plain
from lifebatch.writers.findings import AnyFindings, PaperTable

FIGURES = {
    "animals": ("Animals, with living founders", ","),
    "founders": ("Founders with living descendants", ","),
    "known_pedigree": ("Pedigree known", ".1%"),
    "mean_kinship": ("Mean kinship", ".4f"),
    "gene_diversity": ("Gene diversity", ".4f"),
    "founder_genome_equivalents": ("Founder genome equivalents", ".2f"),
    "mean_inbreeding": ("Mean inbreeding", ".4f"),
}
MOST_RANKED = 100
"""Of each sex. A longer list is for a spreadsheet."""


def figures(findings: AnyFindings) -> dict[str, Any]:
    return {row["name"]: row["value"] for row in findings.tables["genetics"]}


def _cell(value: float | None, spec: str) -> str:
    return plain.NO_VALUE if value is None else format(value, spec)


def answer(findings: AnyFindings) -> str:
    found = figures(findings)
    animals = counted(found["animals"], "animal")
    if found["gene_diversity"] is None:
        return f"Gene diversity is unknown for the {animals} of the genetic analysis."
    return (
        f"Gene diversity is {found['gene_diversity']:.1%} and mean kinship {found['mean_kinship']:.4f}, for {animals} "
        f"from {counted(found['founders'], 'founder')}, with {found['known_pedigree']:.1%} of the pedigree known."
    )


def method(findings: AnyFindings) -> str:
    parentless = findings.provenance["options"]["founders"] == "parentless"
    return (
        "Kinships are from the known part of the whole book's pedigree (Ballou and Lacy 1995). The founders are the "
        f"{'' if parentless else 'wild-born '}animals with no known parent; they are taken to be unrelated, and are "
        "left out of the means. Gene diversity is 1 - MK, and the founder genome equivalents are 1 / (2 MK), where MK "
        "is the mean kinship."
    )


def summary(findings: AnyFindings) -> PaperTable:
    found, excluded = figures(findings), findings.provenance["options"]["exclude"]
    rows = [[caption, _cell(found[name], spec)] for name, (caption, spec) in FIGURES.items()]
    note = "The means leave out living founders." + (f" Excluded: {', '.join(excluded)}." if excluded else "")
    return PaperTable("Genetics of the animals on the last day", ["", "Value"], rows, note)


def ranking(findings: AnyFindings) -> PaperTable:
    """Each sex from its lowest mean kinship, as a breeding plan lists them."""
    by_sex: dict[str, list[dict[str, Any]]] = {"male": [], "female": [], "other": []}
    for row in findings.tables["kinship"]:
        by_sex[row["sex"]].append(row)
    formats = {"mean_kinship": ".4f", "inbreeding": ".4f", "known": ".1%"}
    rows = [
        [row["id"], sex, *(_cell(row[name], spec) for name, spec in formats.items())]
        for sex, animals in by_sex.items()
        for row in sorted(animals, key=_rank)[:MOST_RANKED]
    ]
    note = "An animal with a low mean kinship has few living relatives."
    if len(rows) < len(findings.tables["kinship"]):
        note += f" These are the lowest {MOST_RANKED} of each sex; the table kinship has all."
    headers = ["Animal", "Sex", "Mean kinship", "Inbreeding", "Pedigree known"]
    return PaperTable("Mean kinship, lowest first", headers, rows, note, labels=2, leads=False)


def _rank(row: dict[str, Any]) -> float:
    """Rounding keeps litter mates in the book's order. Those with no value come last."""
    return float("inf") if row["mean_kinship"] is None else float(round(row["mean_kinship"], 12))
