"""The words for each table of `studbook`, and for its columns."""

from lifebatch.writers.captions import Captions, with_limits

BY_AGE = {
    "age": "Age (days)",
    "day": "Age (days)",
    "risk": "At risk",
    "px": "Chance of surviving",
    "mx": "Fecundity",
    **with_limits("lx", "Share surviving"),
    **with_limits("ex", "Life expectancy (days)"),
    **with_limits("vx", "Reproductive value"),
}
STUDBOOK = {
    "age_classes": Captions("Life table by age class", 2, BY_AGE | {"small_sample": "Under 30 at risk"}),
    "summary": Captions(
        "Growth of the population, with both kinds of limits",
        2,
        {
            "lower": "ZIMS method's lower limit",
            "upper": "ZIMS method's upper limit",
            "boot_lower": "Bootstrap lower limit",
            "boot_upper": "Bootstrap upper limit",
        },
    ),
    "daily": Captions(
        "Life table by day of age",
        2,
        {
            **BY_AGE,
            "repro_risk": "Able to breed",
            "sum_mx": "Fecundity so far",
            "q_deaths": "Chance of natural death",
            "q_management": "Chance of management death",
            "q_exports": "Chance of export",
            "q_lost": "Chance of being lost",
            "q_imports": "Rate of import",
        },
    ),
    "tally": Captions(
        "Events by day of age",
        2,
        {
            "day": "Age (days)",
            "start": "Present at the start",
            "deaths": "Natural deaths",
            "management": "Management deaths",
            "exports": "Exports",
            "alive": "Present at the end",
            "lost": "Lost to follow-up",
            "offn": "Natural offspring",
            "offa": "Artificial offspring",
            "repro_in": "Became able to breed",
            "repro_out": "Ceased to be able",
        },
    ),
    "counts": Captions("Counts of animals and events", 1, {}),
    "census": Captions("Census", 1, {"date": "Date", "exits": "Exits"}),
    "pyramid": Captions("Age pyramid", 1, {"age": "Age (years)"}),
    "key_figures": Captions("Key figures, with ages in years", 2, {}),
    "projection": Captions(
        "Projection",
        1,
        {
            "year": "Year",
            "lower": "Total, lower limit",
            "upper": "Total, upper limit",
            "extinct": "Share of runs with no female",
        },
    ),
    "genetics": Captions("Genetics of the animals on the last day", 1, {}),
    "kinship": Captions(
        "Kinship of each animal",
        1,
        {
            "id": "Animal",
            "mean_kinship": "Mean kinship",
            "inbreeding": "Inbreeding",
            "known": "Share of pedigree known",
        },
    ),
}
