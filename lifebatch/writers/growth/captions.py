"""The words for each table of `growth`, and for its columns."""

from lifebatch.writers.captions import Captions, with_limits

GROWTH = {
    "parameters": Captions("Parameters of every model", 3, {"se": "Standard error from the fit"}),
    "fit": Captions(
        "How well each model fits",
        2,
        {
            "sse": "Sum of squares",
            "aicc": "AICc",
            "akaike_weight": "Akaike weight",
            "converged": "Curve determined",
            "replicates": "Replicates",
            "failed": "Failed replicates",
            "same_as": "Same curve as",
        },
    ),
    "ages": Captions(
        "Observed and fitted size at each age",
        3,
        {
            "mean": "Mean size",
            "sd": "SD of size",
            "min": "Least size",
            "max": "Greatest size",
            **with_limits("fitted", "Fitted size"),
            "boot_mean": "Resampled mean",
            "boot_mean_min": "Least resampled mean",
            "boot_mean_max": "Greatest resampled mean",
            "boot_sd": "Resampled SD",
            "boot_sd_min": "Least resampled SD",
            "boot_sd_max": "Greatest resampled SD",
        },
    ),
    "comparison": Captions(
        "Tests between the groups",
        1,
        {
            "same": "The same in all groups",
            "chi2": "Chi-square",
            "f": "F",
            "f_df1": "Numerator df",
            "f_df2": "Denominator df",
        },
    ),
    "predictions": Captions(
        "Predicted sizes",
        3,
        {
            "individual_lower": "One new fish, lower limit",
            "individual_upper": "One new fish, upper limit",
            "extrapolated": "Outside the data",
        },
    ),
    "replicates": Captions(
        "Each bootstrap replicate",
        3,
        {
            "replicate": "Replicate",
            "Yinf": "Asymptotic size",
            "k": "Growth coefficient",
            "t0": "Position in age",
            "a": "Rate",
            "b": "Shape",
            "c": "Rate",
            "Y0": "Size at age 0",
            "Y1": "Size at the youngest age",
            "Y2": "Size at the oldest age",
            "C": "Strength of the seasons",
            "ts": "Time of fastest growth",
        },
    ),
    "residuals": Captions(
        "Each observation and its residual",
        3,
        {"size": "Size", "residual": "Residual", "released": "Size at release", "years": "Years at liberty"},
    ),
}
