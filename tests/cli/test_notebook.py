"""The Python package in a Jupyter kernel: the example notebook, and an interrupt."""
import asyncio
import os
import unittest

from harness import ROOT, CommandTest, import_package

try:
    import nbclient
    import nbformat
except ImportError:
    nbclient = None

LATER_CELLS = [
    "from dataclasses import dataclass\n@dataclass\nclass Rule:\n    slot: int = 0",
    "@dataclass\nclass Rule:\n    slot: int = 1",
    "%%time\ndef timed(loads, job, problem):\n    return Rule().slot",
    "%time print('value', adversary.run(lambda l, j, p: timed(l, j, p), [1, 1], 2).online.value)",
    "best = adversary.search(tallest, m=30, time='5m')",
    "print('after', best.interrupted, best.ratio > 1, adversary.verify(best).verdict)"]


@unittest.skipUnless(nbclient, "there is no python3-nbclient")
class Notebook(CommandTest):
    def test_the_example_runs_and_a_search_can_be_interrupted(self):
        import_package()
        for name in "IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR":
            os.environ[name] = str(self.dir)
        book = nbformat.read(ROOT / "examples/notebook.ipynb", as_version=4)
        nbformat.validate(book)
        self.assertFalse([cell for cell in book.cells if cell.get("outputs")])
        book.cells += map(nbformat.v4.new_code_cell, LATER_CELLS)

        class Impatient(nbclient.NotebookClient):
            def output(self, outs, msg, display_id, cell_index):
                is_progress = "  best 1." in msg["content"].get("text", "")
                if cell_index == len(book.cells) - 2 and is_progress and not interrupts:
                    interrupts.append(asyncio.ensure_future(self.km.interrupt_kernel()))
                return super().output(outs, msg, display_id, cell_index)

        interrupts = []
        Impatient(book, timeout=200, resources={"metadata": {"path": str(self.dir)}}).execute()
        outputs = [output for cell in book.cells for output in cell.get("outputs", [])]
        pictures = [it.data["image/svg+xml"] for it in outputs
                    if "image/svg+xml" in it.get("data", {})]
        self.assertEqual(len(pictures), 5)
        self.assertIn("against tallest.py", pictures[1])
        said = "".join(it.get("text", "") for it in outputs)
        self.assertIn("value 2\n", said)
        self.assertIn("after True True verified\n", said)
        self.assertNotIn("bytecode", said)


if __name__ == "__main__":
    unittest.main()
