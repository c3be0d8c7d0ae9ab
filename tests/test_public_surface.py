"""What programs can rely on. Add to these lists; never remove from them."""

import inspect
import pickle
import re
from dataclasses import fields

import pytest

import lifebatch
from lifebatch.analyses import registry
from lifebatch.analyses.options import flag, meaning
from tests.support import HERRING, ROOT, SAMPLES

SHARED = "help output format table plot level column where sheet encoding decimal layout ignore missing recode"
SHARED += " x-label y-label panels range header-row delimiter scale"
FLAGS = {
    "life": f"{SHARED} by compare fractions radix last-interval population open-age reference decompose cause",
    "growth": f"{SHARED} by compare boot seed graph model measure input-format record-format start resample interval "
    "errors title residuals replicates max-iterations step-tolerance fix predict cluster allow-vague date-order",
    "fertility": f"{SHARED} by compare boot seed convention sex-ratio preadult-days preadult-survival ages-in gaps "
    "step uneven end date-order",
    "studbook": f"{SHARED} events from to location ids unknown-sex birth-sex-ratio track offspring repro-risk "
    "distribute-mx multi-parents absent-parents age-classes smooth date-order skip-invalid "
    "wild-born early-deaths released project age-unit boot seed genetics exclude founders",
    "inspect": "help sheet encoding range header-row delimiter",
    "run": "help output format plot job-file against strict overwrite dry-run jobs scheduler boot seed level bag junit",
    "compare": "help last-digit relative",
    "check": "help junit record actual update stdin",
}
COLUMNS = {
    "life": {
        "life_table": "case age mx ax qx qx_se lx dx person_years ex ex_se ex_lower ex_upper survival survival_se",
        "comparison": "case_a case_b age difference se z p",
        "decomposition": "case_a case_b age contribution",
        "healthy_life": "case age healthy_ex unhealthy_ex se lower upper",
        "causes": "case cause probability e_without gain",
        "decomposition_by_cause": "case_a case_b age cause contribution",
    },
    "growth": {
        "parameters": "group model parameter estimate se boot_mean boot_se lower upper",
        "fit": "group model n sse mse df aicc akaike_weight converged replicates failed same_as",
        "ages": "group model age n mean sd min max fitted fitted_lower fitted_upper "
        "boot_mean boot_mean_min boot_mean_max boot_sd boot_sd_min boot_sd_max",
        "replicates": "group model replicate mse Yinf k t0 c Y1 Y2 a b",
        "residuals": "group model age size fitted residual",
        "comparison": "same chi2 df p",
        "predictions": "group model age fitted lower upper individual_lower individual_upper extrapolated",
    },
    "fertility": {
        "parameters": "group parameter estimate jackknife_min jackknife_max jackknife_mean jackknife_se "
        "boot_min boot_max boot_mean boot_se lower upper valid tukey letters",
        "schedule": "group age pivotal_age Bx Nx lx Lx Mx Mx_mean mx Lxmx xLxmx",
        "totals": "group n convention R0 sum_xLxmx ln_R0 Tc rc sex_ratio preadult_days preadult_survival unit",
        "age_stage": "group age stage sxj fxj exj vxj sxj_se fxj_se exj_se vxj_se",
        "comparison": "group_a group_b parameter difference lower upper p",
        "life_history": "group trait n mean se lower upper letters",
        "survival_comparison": "group_a group_b chi2 df p",
    },
    "studbook": {
        "age_classes": "sex age stage risk qx px lx lx_lower lx_upper mx ex vx small_sample "
        "ex_lower ex_upper vx_lower vx_upper",
        "summary": "sex parameter estimate lower upper boot_lower boot_upper",
        "daily": "sex day stage risk repro_risk qx px lx lx_lower lx_upper mx sum_mx ex vx "
        "q_deaths q_management q_exports q_lost q_imports ex_lower ex_upper vx_lower vx_upper",
        "tally": "sex day stage births start imports deaths management exports alive lost offn offa repro_in repro_out",
        "counts": "name value",
        "census": "date males females unknown total births deaths imports exits",
        "pyramid": "age males females unknown",
        "key_figures": "sex name value",
        "projection": "year males females total births lower upper extinct",
        "genetics": "name value",
        "kinship": "id sex mean_kinship inbreeding known",
    },
}
for tables in COLUMNS.values():
    tables["reading"] = "part name use count input sheet"
EVERY_TABLE = {
    "life": lambda: lifebatch.life(
        SAMPLES / "counties.csv",
        by="county",
        cause=["Cancer", "Heart"],
        column={"unhealthy": "Limited (%)", "surveyed": "Asked"},
        decompose=True,
    ),
    "growth": lambda: lifebatch.growth(
        SAMPLES / "fish.csv", by="sex", compare=True, replicates=True, residuals=True, predict=3
    ),
    "fertility": lambda: lifebatch.fertility([SAMPLES / "two-sex.csv", SAMPLES / "grid.csv"], compare=True),
    "studbook": lambda: lifebatch.studbook(SAMPLES / "herd.csv", project=2, genetics=True),
}


def public(thing):
    return {name for name in vars(thing) if not name.startswith("_")}


def test_python_names():
    assert sorted(lifebatch.__all__) == ["InputError", "Result", "Table", "fertility", "growth", "life", "studbook"]
    assert public(lifebatch.Result) == {
        "analysis",
        "tables",
        "warnings",
        "provenance",
        "ok",
        "report",
        "write",
        "figure",
    }
    assert public(lifebatch.Table) == {"columns", "to_pandas"} and issubclass(lifebatch.InputError, ValueError)
    assert list(inspect.signature(lifebatch.Result.write).parameters) == ["self", "path", "format", "table"]


@pytest.mark.parametrize("name", COLUMNS)
def test_keywords_and_their_help_are_the_declared_options(name):
    function, declared = getattr(lifebatch, name), fields(registry.load(name).options)
    source, *keywords = inspect.signature(function).parameters.values()
    assert source.name == "source" and {keyword.kind for keyword in keywords} == {inspect.Parameter.KEYWORD_ONLY}
    assert {one.name: one.default for one in keywords} == {
        one.name: None if one.default == () else one.default for one in declared
    }
    help = " ".join(function.__doc__.split())
    assert not [line for one in declared if (line := f"{one.name}: {meaning(one)}") not in help]


def test_commands(cli):
    assert re.findall(r"^  (\w+)  ", cli("--help").out.split("positional")[0], re.MULTILINE) == list(FLAGS)


@pytest.mark.parametrize("name", FLAGS)
def test_flags_and_that_the_docs_name_them(cli, name):
    flags = set(re.findall(r"^  (?:-\w(?: \w+)?, )?--([\w-]+)", cli(name, "--help").out, re.MULTILINE))
    assert flags == set(FLAGS[name].split())
    manual = "".join(
        page.read_text(encoding="utf-8") for folder in ("docs", "formats") for page in (ROOT / folder).glob("*.md")
    )
    assert not [word for word in flags - {"help"} if f"--{word}" not in manual]
    if name in COLUMNS:
        keywords = {flag(declared)[2:] for declared in fields(registry.load(name).options)}
        assert flags - keywords <= {"help", "output", "format", "table", "plot", "graph"}


@pytest.mark.parametrize("name", COLUMNS)
def test_tables_and_that_the_docs_list_them(name):
    tables = EVERY_TABLE[name]().tables
    assert [(title, " ".join(table.columns)) for title, table in tables.items()] == list(COLUMNS[name].items())
    page = (ROOT / f"docs/{name}.md").read_text(encoding="utf-8").split("## Result tables")[1]
    for title, table in tables.items():
        listed = re.split(r"\. |, and with ", re.search(rf"^\| `{title}` \|(.*)", page, re.MULTILINE)[1])[0]
        assert re.findall(r"`(\w+)`", listed.replace("`all`", "")) == list(table.columns)


@pytest.mark.parametrize("name", COLUMNS)
def test_formats(cli, name):
    assert re.search(r"--format \{(.*?)\}", cli(name, "--help").out)[1] == "report,csv,json,xlsx,html,data"


def test_the_summarys_columns(cli, tmp_path):
    cli("run", HERRING, "-o", "out", "--boot", 0, "--against", SAMPLES)
    assert (tmp_path / "out/summary.csv").read_text(encoding="utf-8").split()[0] == (
        "input,analysis,status,message,verdict,printout,differences,difference,left_out,groups,n,e0,R0,r,T,model,Yinf,k,t0,explanation"
        ",sha256"
    )


@pytest.mark.parametrize("analysis", EVERY_TABLE)
def test_a_result_can_be_sent_to_another_process(analysis):
    result = EVERY_TABLE[analysis]()
    assert pickle.loads(pickle.dumps(result)).report() == result.report()


def test_the_columns_that_only_some_fits_of_growth_have():
    tagged = lifebatch.growth(SAMPLES / "tagged.csv", residuals=True, boot=0)
    assert " ".join(tagged.tables["residuals"].columns) == "group model released years size fitted residual"
    seasons = lifebatch.growth(SAMPLES / "seasons.csv", model="seasonal", replicates=True, boot=2)
    assert list(seasons.tables["replicates"].columns)[-2:] == ["C", "ts"]
    fish = [
        {"age": n % 7, "length": 90 - 60 * 0.7 ** (n % 7) + n % 5, "lake": n % 2, "haul": n % 24} for n in range(96)
    ]
    hauls = lifebatch.growth(fish, by="lake", compare=True, cluster="haul", boot=0)
    assert " ".join(hauls.tables["comparison"].columns) == "same chi2 df p f f_df1 f_df2"
