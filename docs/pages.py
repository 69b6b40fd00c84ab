"""The manual's pages, and the code in them, for the tests and for the pictures."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
_EXAMPLE = re.compile(r"```python\n(.*?)```\s*(?:!\[[^]]*\]\(([^)]*)\))?", re.DOTALL)


def examples(page: Path) -> list[tuple[str, str]]:
    """Each block of Python, with the path of the picture right below it, or ""."""
    return _EXAMPLE.findall(page.read_text(encoding="utf-8"))


def run(page: Path) -> Iterator[tuple[object, str]]:
    """Runs the page's blocks in turn. Gives the value of each one's last line, and its picture."""
    names: dict[str, object] = {}
    for code, picture in examples(page):
        block = ast.parse(code)
        last = block.body.pop() if isinstance(block.body[-1], ast.Expr) else None
        exec(compile(block, page.name, "exec"), names)
        yield last and eval(compile(ast.Expression(last.value), page.name, "eval"), names), picture
