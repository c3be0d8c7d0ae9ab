"""The words for each table of `life`, and for its columns."""

from lifebatch.writers.captions import Captions, with_limits, with_se

CASES = {"case_a": "Group A", "case_b": "Group B"}
LIFE = {
    "life_table": Captions(
        "Life table, with every column",
        2,
        {
            "case": "Group",
            "mx": "Death rate",
            "ax": "Share of the interval lived by the dying",
            **with_se("qx", "Chance of dying"),
            "lx": "Survivors",
            "dx": "Dying",
            "person_years": "Time lived in the interval",
            **with_se("ex", "Life expectancy"),
            **with_limits("ex", "Life expectancy"),
            **with_se("survival", "Share surviving"),
        },
    ),
    "comparison": Captions("Differences in life expectancy at each age", 3, CASES | {"z": "Difference over its SE"}),
    "decomposition": Captions("Each age's share in the difference", 3, CASES | {"contribution": "Share in A minus B"}),
    "healthy_life": Captions(
        "Healthy life expectancy at each age",
        2,
        {"case": "Group", "healthy_ex": "Life expectancy in health", "unhealthy_ex": "Life expectancy in poor health"},
    ),
    "causes": Captions(
        "Causes of death, from the first age",
        2,
        {
            "case": "Group",
            "cause": "Cause",
            "probability": "Chance of dying of it",
            "e_without": "Life expectancy without it",
            "gain": "Gain in life expectancy",
        },
    ),
    "decomposition_by_cause": Captions(
        "Each cause's part in each age's share", 4, CASES | {"cause": "Cause", "contribution": "Share in A minus B"}
    ),
}
