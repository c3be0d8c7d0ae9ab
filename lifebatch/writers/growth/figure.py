"""The fish, each ranked curve, the predictions and the residuals.

With one model, a colour is a group. With several, a colour is a model, and each group has a panel of its own.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lifebatch.arrays import Floats
from lifebatch.tables import split
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.growth.models import name_of
from lifebatch.writers.growth.report import Drawn, DrawnCurve, GrowthDetails

CURVE_POINTS = 200
MOST_OVERLAID = 3
MARKERS = "o^s"
GREYS = ("#666666", "#000000", "#999999")
"""For the fish, where the colours belong to the models."""
MODEL_COLOURS = (*marks.COLOURS, "#882255", "#999933", "#332288", "#44AA99")
"""Four of Tol's colours make up one for each model."""
BOLD, THIN = 2.4, 0.9
SHIFT_OF_AXIS, SHIFT_OF_GAP = 0.018, 0.22
"""Groups stand a marker's width apart, but never so far that a fish seems to be of the next age."""
HIGHEST_LIMIT = 1.5
"""A limit above this many times the largest size runs off the panel, so that it does not squash the data."""
PREDICTED: marks.Style = {"marker": "D", "markersize": 5, "linestyle": "none", "zorder": 6}

Row = dict[str, Any]


@dataclass(frozen=True)
class Group:
    """What is drawn of one group."""

    name: str
    drawn: Drawn
    curves: list[DrawnCurve]
    """Best first. Of two models that give the same curve, only one is here."""
    weights: dict[str, float | None]
    band: list[Floats]
    """The ages, and the lower and upper limits of the best curve."""
    predictions: list[Row]
    """Those of the average if there is one, and otherwise of the best model."""

    @property
    def observed(self) -> Floats:
        return np.linspace(self.drawn.fish.age.min(), self.drawn.fish.age.max(), CURVE_POINTS)

    @property
    def beyond(self) -> list[Floats]:
        """The stretches of age from the data out to the youngest and the oldest prediction."""
        first, last = self.observed[[0, -1]]
        asked = [first, last, *(row["age"] for row in self.predictions)]
        ends = [(first, min(asked)), (last, max(asked))]
        return [np.linspace(start, stop, CURVE_POINTS) for start, stop in ends if start != stop]


@dataclass(frozen=True)
class Look:
    """How one group's fish are told from another's."""

    colour: str
    marker: str = "o"
    dashes: str = "solid"
    shift: float = 0


@dataclass(frozen=True)
class Scales:
    """What all panels share, so that groups can be compared."""

    age: str
    size: str
    ages: tuple[float, float]
    sizes: tuple[float, float]


def chart(findings: Findings[GrowthDetails]) -> marks.Chart:
    groups, options = _groups(findings), findings.provenance["options"]
    scales = _scales(findings, groups)
    ranked = any(len(group.weights) > 1 for group in groups)
    looks = _looks(groups, scales, ranked)
    residuals = partial(_residuals, groups=groups, looks=looks, scales=scales, logs=options["errors"] == "lognormal")
    if len(groups) > marks.MOST_NAMED:
        return _crowd_chart(groups, scales, residuals, ranked)

    colours = dict(zip(_models(groups), MODEL_COLOURS, strict=False)) if ranked else {}
    pairs = list(zip(groups, looks, strict=True))
    apart = len(groups) > MOST_OVERLAID or (ranked and len(groups) > 1)
    panel = partial(_sizes, scales=scales, colours=colours)
    panels: list[marks.Panel]
    if apart:
        panels = [partial(panel, shown=[(g, Look(k.colour, k.marker))], title=_title(g, ranked)) for g, k in pairs]
    else:
        panels = [partial(panel, shown=pairs)]
    legend = _model_keys(groups, colours) | _group_keys(pairs, ranked) | _prediction_keys(groups)
    caption = _caption(groups, looks, options, ranked, residuals=True)
    alone = _caption(groups, [] if apart else looks, options, ranked, residuals=False)
    main = marks.Main(alone, legend, range(len(panels)))
    return marks.Chart([*panels, residuals], caption, main, legend, height=2.6 if len(panels) > 2 else 3.2)


def _groups(findings: Findings[GrowthDetails]) -> list[Group]:
    tables = findings.tables
    fits, ages = dict(split(tables["fit"], "group")), dict(split(tables["ages"], "group", "model"))
    predictions = dict(split(tables["predictions"], "group", "model")) if "predictions" in tables else {}
    groups, name = [], marks.namer(findings)
    for drawn in findings.details.groups:
        rows, best = fits[drawn.label,], (drawn.label, drawn.model)
        twins = {row["model"] for row in rows if row["same_as"]}
        curves = drawn.fits[:1] + [curve for curve in drawn.fits[1:] if curve.model not in twins]
        weights = {row["model"]: row["akaike_weight"] for row in rows}
        names = ("age", "fitted_lower", "fitted_upper") if curves else ()
        band = [np.asarray(ages[best][name], dtype=float) for name in names]
        predicted = list(predictions.get((drawn.label, "average")) or predictions.get(best) or [])
        predicted = [row for row in predicted if row["fitted"] is not None]
        groups.append(Group(name(drawn.label), drawn, curves, weights, band, predicted))
    return groups


def _models(groups: list[Group]) -> list[str]:
    return list(dict.fromkeys(curve.model for group in groups for curve in group.curves))


def _scales(findings: Findings[GrowthDetails], groups: list[Group]) -> Scales:
    rows = [row for group in groups for row in group.predictions]
    ages = [float(end(g.drawn.fish.age)) for g in groups for end in (np.min, np.max)] + [row["age"] for row in rows]
    sizes = [group.drawn.fish.size.max() for group in groups] + [row["fitted"] for row in rows]
    limits = [row[name] for row in rows for name in ("upper", "individual_upper") if row[name] is not None]
    limits += [np.nanmax(group.band[2], initial=0) for group in groups if group.band]
    top = min(max(sizes + limits), HIGHEST_LIMIT * max(sizes))
    size = findings.columns.get("size", findings.provenance["options"]["measure"].title())
    age = findings.columns.get("age", "Age")
    return Scales(marks.label(age), marks.label(size), (min(ages), max(ages)), (min(0, *sizes), top))


def _looks(groups: list[Group], scales: Scales, ranked: bool) -> list[Look]:
    colours = GREYS if ranked else marks.COLOURS
    if not 1 < len(groups) <= MOST_OVERLAID:
        return [Look(colours[0])] * len(groups)
    gaps = np.diff(np.unique(np.concatenate([group.drawn.fish.age for group in groups])))
    step = min(SHIFT_OF_AXIS * (scales.ages[1] - scales.ages[0]), SHIFT_OF_GAP * float(np.median(gaps)))
    # Dashes mean "beyond the data" where there is any such stretch.
    dashes = ["solid"] * len(groups) if any(group.beyond for group in groups) else marks.DASHES
    middle = (len(groups) - 1) / 2
    return [Look(colours[i], MARKERS[i], dashes[i], (i - middle) * step) for i in range(len(groups))]


def _sizes(
    axes: Axes, shown: list[tuple[Group, Look]], scales: Scales, colours: dict[str, str], title: str = ""
) -> None:
    for group, look in shown:
        fish = group.drawn.fish
        marks.cloud(axes, fish.age + look.shift, fish.size, look.colour, look.marker)
        if not group.curves:
            continue
        best, *rivals = group.curves
        ink = look.colour if len(shown) > 1 else "black"
        ages, lower, upper = _band_along_the_curve(group)
        marks.band(axes, ages, lower, upper, {"color": colours.get(best.model, look.colour)})
        if colours:
            _curve(axes, group, best, {"color": colours[best.model], "linewidth": BOLD, "zorder": 4})
        else:
            _curve(axes, group, best, {"color": ink, "linestyle": look.dashes, "zorder": 3})
        for rival in rivals:
            _curve(axes, group, rival, {"color": colours[rival.model], "linewidth": THIN, "zorder": 3})
        _predictions(axes, group.predictions, ink, look.shift)
    axes.set_title(title)
    _say_if_shifted(axes, [look for _, look in shown])
    _finish(axes, scales)


def _band_along_the_curve(group: Group) -> tuple[Floats, Floats, Floats]:
    """The limits are known at the observed ages. Straight lines between them would leave the curve outside."""
    known, lower, upper = group.band
    sizes_at, ages = group.curves[0].sizes_at, np.union1d(known, group.observed)
    fitted, curve = sizes_at(known), sizes_at(ages)
    below, above = (np.interp(ages, known, limit - fitted) for limit in (lower, upper))
    return ages, curve + below, curve + above


def _curve(axes: Axes, group: Group, curve: DrawnCurve, style: marks.Style) -> None:
    axes.plot(group.observed, curve.sizes_at(group.observed), **style)
    dashed: marks.Style = style | {"linestyle": "dashed"}
    for ages in group.beyond:
        axes.plot(ages, curve.sizes_at(ages), **dashed)


def _predictions(axes: Axes, rows: list[Row], colour: str, shift: float) -> None:
    for prefix, width in (("individual_", 0.7), ("", 2.2)):
        limited = [row for row in rows if None not in (row[f"{prefix}lower"], row[f"{prefix}upper"])]
        if limited:
            lower, upper = ([row[prefix + end] for row in limited] for end in ("lower", "upper"))
            axes.vlines([row["age"] + shift for row in limited], lower, upper, colour, linewidth=width, zorder=5)
    for extrapolated, face in ((False, colour), (True, "white")):
        if chosen := [row for row in rows if row["extrapolated"] == extrapolated]:
            ages, sizes = [row["age"] + shift for row in chosen], [row["fitted"] for row in chosen]
            axes.plot(ages, sizes, color=colour, markerfacecolor=face, **PREDICTED)


def _finish(axes: Axes, scales: Scales) -> None:
    axes.update_datalim(list(zip(scales.ages, scales.sizes, strict=True)))
    axes.autoscale_view()
    axes.locator_params(axis="x", integer=True, min_n_ticks=3)
    marks.finish(axes, scales.age, scales.size, from_zero=False)
    axes.set_ylim(scales.sizes[0] * 1.2, scales.sizes[1] * 1.04)


def _say_if_shifted(axes: Axes, looks: list[Look]) -> None:
    """A figure's file has no caption, so the panel says it too."""
    if any(look.shift for look in looks):
        axes.set_title("groups are set slightly apart", **marks.ASIDE)


def _residuals(axes: Axes, groups: list[Group], looks: list[Look], scales: Scales, logs: bool) -> None:
    axes.axhline(0, color="black", linewidth=0.7)
    clouds: dict[Look, list[Floats]] = {}
    for group, look in zip(groups, looks, strict=True):
        if group.curves:
            fish = group.drawn.fish
            fitted = group.curves[0].sizes_at(fish.age)
            left_over = np.log(fish.size / fitted) if logs else fish.size - fitted
            clouds.setdefault(look, []).append(np.array([fish.age + look.shift, left_over]))
    for look, points in clouds.items():
        ages, residuals = np.hstack(points)
        marks.cloud(axes, ages, residuals, look.colour, look.marker)
    if not clouds:
        marks.note(axes, "the data do not determine a curve")
    elif len(groups) > MOST_OVERLAID:
        axes.set_title("All groups")
    _say_if_shifted(axes, list(clouds))
    marks.finish(axes, scales.age, "Residual of ln size" if logs else "Residual", from_zero=False)


def _crowd_chart(groups: list[Group], scales: Scales, residuals: marks.Panel, ranked: bool) -> marks.Chart:
    """Of more groups than can be named, only each one's best curve is drawn."""
    curved = [group for group in groups if group.curves]

    def crowd(axes: Axes) -> None:
        marks.curves(axes, [(group.observed, group.curves[0].sizes_at(group.observed)) for group in curved])
        for group in curved:
            for ages in group.beyond:
                axes.plot(ages, group.curves[0].sizes_at(ages), linestyle="dashed", **marks.CROWD)
        _finish(axes, scales)

    models = ", ".join(dict.fromkeys(name_of(group.curves[0].model) for group in curved)) or "none"
    caption = f"Each group's {'best ' if ranked else ''}curve ({models})"
    legend = marks.legend([group.name for group in curved])
    if any(group.beyond for group in curved):
        legend["extrapolated"] = marks.CROWD | {"linestyle": "dashed"}
    return marks.Chart([crowd, residuals], f"{caption}, and the residuals.", marks.Main(f"{caption}.", legend), legend)


def _with_weight(group: Group, model: str) -> str:
    weight, name = group.weights[model], name_of(model)
    if weight is None:
        return name
    return f"{name}, weight {weight:.2f}" if round(weight, 2) else f"{name}, weight < 0.01"


def _title(group: Group, ranked: bool) -> str:
    name = marks.label(group.name)
    if not group.curves:
        return f"{name} (no curve)"
    return f"{name} ({_with_weight(group, group.curves[0].model)})" if ranked else name


def _model_keys(groups: list[Group], colours: dict[str, str]) -> dict[str, marks.Style]:
    """Weights differ from group to group, so with several groups the panels' titles give the best one's."""
    if len(groups) > 1:
        return {name_of(model): {"color": colour} for model, colour in colours.items()}
    (group,) = groups
    return {
        _with_weight(group, model): {"color": colour, "linewidth": BOLD if model == group.drawn.model else THIN}
        for model, colour in colours.items()
    }


def _group_keys(pairs: list[tuple[Group, Look]], ranked: bool) -> dict[str, marks.Style]:
    if not 1 < len(pairs) <= MOST_OVERLAID:
        return {}
    return {
        _title(group, ranked=False): {
            "color": look.colour,
            "marker": look.marker,
            "markersize": 4,
            "linestyle": "none" if ranked else look.dashes,
        }
        for group, look in pairs
    }


def _prediction_keys(groups: list[Group]) -> dict[str, marks.Style]:
    rows = [row for group in groups for row in group.predictions]
    averaged = " (average)" if rows and all(row["model"] == "average" for row in rows) else ""
    keys: dict[str, marks.Style] = {}
    if not all(row["extrapolated"] for row in rows):
        keys[f"predicted{averaged}"] = PREDICTED | {"color": "black"}
    if any(row["extrapolated"] for row in rows):
        open_marker = {"color": "black", "markerfacecolor": "white", "linestyle": "dashed"}
        keys[f"extrapolated{averaged}"] = PREDICTED | open_marker
    return keys


def _caption(groups: list[Group], looks: list[Look], options: dict[str, Any], ranked: bool, *, residuals: bool) -> str:
    models, level = ", ".join(map(name_of, _models(groups))) or "none", f"{options['level']:g}%"
    rows = [row for group in groups for row in group.predictions]
    if ranked:
        ending = ", and the last panel has its residuals (observed less fitted)" if residuals else ""
        parts = [f"Size at age with each ranked curve ({models}). The boldest is the best{ending}."]
    else:
        ending = ", and the residuals (observed less fitted)" if residuals else ""
        parts = [f"Size at age with the fitted curve ({models}){ending}."]
    if options["boot"]:
        parts.append(f"The band holds {level} of the bootstrap's curves{' of the best model' if ranked else ''}.")
    if rows:
        averaged = any(row["model"] == "average" for row in rows)
        parts.append(f"Diamonds are predictions{', averaged by Akaike weights' if averaged else ''}.")
    if any(row["lower"] is not None for row in rows):
        parts.append(f"Thick bars are their {level} limits.")
    if any(row["individual_lower"] is not None for row in rows):
        parts.append("Thin bars are the limits for one new fish.")
    if any(row["extrapolated"] for row in rows):
        parts.append("Dashed curves and open diamonds lie beyond the observed ages.")
    if any(look.shift for look in looks):
        parts.append("Where groups share a panel, their points are set slightly apart along the age axis.")
    return " ".join(parts)
