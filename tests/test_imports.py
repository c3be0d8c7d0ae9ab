"""No module imports itself by way of others. import-linter's layers cannot see a circle within one layer."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


def circle_in(package):
    """Imports within functions count. Those under TYPE_CHECKING never run, and do not."""
    graph = grimp.build_graph(package, exclude_type_checking_imports=True, cache_dir=None)
    try:
        TopologicalSorter({name: graph.find_modules_directly_imported_by(name) for name in graph.modules}).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_our_imports_have_no_circle():
    assert circle_in("lifebatch") == []


@pytest.mark.parametrize(
    ("opening", "circle"),
    [("def later():", {"ring.a", "ring.b", "ring.c"}), ("from typing import TYPE_CHECKING\nif TYPE_CHECKING:", set())],
)
def test_a_circle_is_found_only_if_it_runs(opening, circle, tmp_path, monkeypatch):
    (tmp_path / "ring").mkdir()
    modules = {"__init__": "", "a": "import ring.b", "b": "from . import c", "c": f"{opening}\n    import ring.a"}
    for name, code in modules.items():
        (tmp_path / "ring" / f"{name}.py").write_text(code + "\n", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    assert set(circle_in("ring")) == circle
