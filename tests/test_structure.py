"""Rules about the source that neither ruff nor import-linter can state."""

import ast
import graphlib
from pathlib import Path

import grimp

import tilingviz

PACKAGE = Path(tilingviz.__file__).parent
NODES = [
    (f"{path.relative_to(PACKAGE)}:{node.lineno}", node)
    for path in sorted(PACKAGE.rglob("*.py"))
    for node in ast.walk(ast.parse(path.read_text("utf-8")))
    if isinstance(node, ast.Compare | ast.BinOp)
]


def test_no_modules_import_each_other_even_inside_functions():
    graph = grimp.build_graph("tilingviz", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 300


def test_no_code_asks_which_lattice_it_has():
    def names_a_lattice(node):
        return isinstance(node, ast.Name) and node.id in ("TRIANGLES", "SQUARES")

    assert [
        place
        for place, node in NODES
        if isinstance(node, ast.Compare)
        and any(map(names_a_lattice, [node.left, *node.comparators]))
    ] == []


def test_no_text_or_list_is_multiplied_by_a_truth():
    def is_sequence(node):
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        return is_text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple)

    def is_truth(node):
        return isinstance(node, ast.Compare | ast.BoolOp) or ast.unparse(node).startswith(
            ("bool(", "not ", "is_", "has_")
        )

    products = [(p, n) for p, n in NODES if isinstance(getattr(n, "op", None), ast.Mult)]
    assert [place for place, n in products if is_sequence(n.left) and is_truth(n.right)] == []
