from pathlib import Path

import nbclient
import nbformat

NOTEBOOK = Path(__file__).parents[2] / "docs" / "examples" / "operator.ipynb"


def test_the_notebook_goes_from_an_operator_to_a_ranking_and_a_plot(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300, startup_timeout=300)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    result, ranking, plot = (cell.outputs[-1].data for cell in code[1:])
    assert result["text/html"].count("<svg") == 2
    for mutation in "rsm", "im", "sm", "cbm", "handover":
        assert f"genga {mutation}-ux" in ranking["text/html"]
    assert "image/png" in plot
