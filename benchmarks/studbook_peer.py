"""Two survival curves with pandas and lifelines."""

import sys

import pandas as pd
from lifelines import KaplanMeierFitter


def curves(path: object) -> list[KaplanMeierFitter]:
    animals = pd.read_csv(path, dtype={"sire": str, "dam": str}, parse_dates=["birth_date", "death_date", "entry_date"])
    end = animals[["birth_date", "death_date", "entry_date"]].max().max()
    age = (animals.death_date.fillna(end) - animals.birth_date).dt.days + 0.5
    entry = (animals.entry_date - animals.birth_date).dt.days.fillna(0)
    died = animals.death_date.notna()
    return [
        KaplanMeierFitter().fit(age[rows], died[rows], entry=entry[rows]) for rows in (animals.sex == s for s in "MF")
    ]


if __name__ == "__main__":
    print([fit.median_survival_time_ for fit in curves(sys.argv[1])])
