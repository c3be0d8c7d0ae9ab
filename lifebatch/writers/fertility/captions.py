"""The words for each table of `fertility`, and for its columns."""

from lifebatch.writers.captions import Captions, with_se

FERTILITY = {
    "parameters": Captions(
        "Population parameters, with the jackknife and the bootstrap",
        2,
        {
            "jackknife_min": "Jackknife least",
            "jackknife_max": "Jackknife greatest",
            "jackknife_mean": "Jackknife mean",
            "jackknife_se": "Jackknife SE",
            "boot_min": "Bootstrap least",
            "boot_max": "Bootstrap greatest",
            "valid": "Valid replicates",
            "tukey": "Letters, by Tukey's test",
        },
    ),
    "schedule": Captions(
        "Survival and fecundity at each age",
        2,
        {
            "pivotal_age": "Age at which eggs count",
            "Bx": "Eggs",
            "Nx": "Alive",
            "lx": "Share surviving",
            "Lx": "Survival in the interval",
            "Mx": "Eggs for each one alive",
            "Mx_mean": "Eggs for each one alive, over the interval",
            "mx": "Fecundity",
            "Lxmx": "Net maternity",
            "xLxmx": "Age times net maternity",
        },
    ),
    "totals": Captions(
        "Totals and settings",
        1,
        {
            "n": "Animals",
            "convention": "Convention",
            "R0": "Net reproductive rate",
            "sum_xLxmx": "Sum of age times net maternity",
            "ln_R0": "Logarithm of R0",
            "Tc": "Cohort generation time",
            "rc": "Capacity for increase",
            "sex_ratio": "Sex ratio",
            "preadult_days": "Pre-adult time added to the ages",
            "preadult_survival": "Pre-adult survival applied",
            "unit": "What one record is",
        },
    ),
    "age_stage": Captions(
        "Each age and stage",
        3,
        with_se("sxj", "Share surviving")
        | with_se("fxj", "Fecundity")
        | with_se("exj", "Life expectancy")
        | with_se("vxj", "Reproductive value"),
    ),
    "comparison": Captions("Differences between the groups", 3, {"group_a": "Group A", "group_b": "Group B"}),
    "life_history": Captions("Life-history traits", 2, {"trait": "Trait"}),
    "survival_comparison": Captions(
        "Survival compared between the groups, by the log-rank test",
        2,
        {"group_a": "Group A", "group_b": "Group B", "chi2": "Chi-squared"},
    ),
}
