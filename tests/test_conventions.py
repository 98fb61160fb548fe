"""What keeps the source readable against the standards."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = ("analysis", "verification", "ifc_io", "exporters", "kantava")
MODULES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8")).body
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}


def is_number(node):
    if isinstance(node, ast.Tuple):
        return bool(node.elts) and all(map(is_number, node.elts))
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def unexplained(body):
    """Numbers that no docstring follows. Those on consecutive lines may share one."""
    explained, line = False, None
    for node in reversed(body):
        explained &= node.end_lineno + 1 == line
        if isinstance(node, ast.Assign) and is_number(node.value) and not explained:
            yield ast.unparse(node)
        explained |= isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        line = node.lineno


def test_no_two_public_classes_share_a_name():
    names = Counter(node.name for body in MODULES.values() for node in body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_every_number_that_a_verdict_rests_on_says_why():
    deciding = (name for name in MODULES if name.startswith(("analysis", "verification", "ifc_io")))
    assert [f"{name}: {line}" for name in deciding for line in unexplained(MODULES[name])] == []
