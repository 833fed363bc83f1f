"""The Python API is released like the rest. The manual's examples in Python must run."""
import inspect
import re

import fixedgrid
import nbclient
import nbformat
from conftest import CHECKOUT
from fixedgrid._engine import Engine


def test_nothing_released_is_gone_and_every_addition_is_listed():
    today = {f"python {name}" for name in fixedgrid.__all__}
    functions = {name: getattr(fixedgrid, name) for name in fixedgrid.__all__} | {"open_dataset": Engine().open_dataset}
    today |= {f"python {name} {each.name}{'' if each.default is each.empty else '='}" for name, function in functions.items()
              if inspect.isroutine(function) for each in inspect.signature(function).parameters.values()}

    assert today == {line for line in (CHECKOUT / "public-surface.txt").read_text().splitlines() if line.startswith("python ")}


def test_the_notebook_and_the_page_on_python_run(tmp_path):
    notebook = nbformat.read(next(CHECKOUT.glob("docs/**/*.ipynb")), 4)
    page = next(CHECKOUT.glob("docs/**/python.md")).read_text()
    notebook.cells += [nbformat.v4.new_code_cell(code) for code in re.findall(r"(?s)```python\n(.*?)```", page)]

    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()

    assert sum("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])) >= 2
