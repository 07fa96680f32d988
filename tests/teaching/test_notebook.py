import ast

import nbformat
import pytest
from nbclient import NotebookClient

from escape_core.support.resources import ASSETS

pytestmark = pytest.mark.slow

PATH = ASSETS / "teaching.ipynb"


def test_the_notebook_stores_no_outputs():
    notebook = nbformat.read(PATH, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


def test_the_notebook_runs_and_bears_out_its_text(tmp_path):
    notebook = nbformat.read(PATH, 4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]

    def result(words, kind="text/plain"):
        (cell,) = (cell for cell in cells if words in cell.source)
        return cell.outputs[-1].data[kind]

    assert "<svg" in result("size=3", "text/html")
    assert result("3 * small.induced") == "True"
    assert result("Counter(") == "Counter({'hatted': 30, 'wheel': 15})"
    by_chance, novel = ast.literal_eval(result("(chance, counts)")).values()
    assert 1.9 < by_chance < 2.1 < 10 < novel
    assert next(iter(ast.literal_eval(result("largest_stars")))) == "Valjean"
    assert any("Enjolras" in clique for clique in ast.literal_eval(result("largest_cliques")))
    for cell in cells:
        assert not [output for output in cell.outputs if output.get("name") == "stderr"]
        if "_plot(" in cell.source:
            assert cell.outputs[-1].data["text/html"].startswith("<iframe")
