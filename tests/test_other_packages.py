"""cyclework replaces no part of another package, reads nothing private, and needs no Unix."""

import ast
import re
import subprocess
import sys

import pytest
from builds import ROOT

SOURCES = [*ROOT.glob("src/**/*.py"), *ROOT.glob("workflow/scripts/*.py")]
TREES = {file: ast.parse(file.read_text(encoding="utf-8")) for file in SOURCES}
# The standard library documents these, in spite of the underscore.
DOCUMENTED = {"_asdict", "_exit", "_field_defaults", "_fields", "_make", "_replace"}
# Documented settings, which a package offers for just this.
SETTINGS = {"os.environ", "numba.config.CACHE_LOCATOR_CLASSES"}
SNAKEMAKE_OBJECTS = ROOT / "src/cyclework/workflow/rules.py"


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in DOCUMENTED


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self":
            yield node.attr * isinstance(node.ctx, ast.Store)


OURS = {name for tree in TREES.values() for name in defined(tree)}


def trespasses(tree):
    foreign = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                full = ".".join(filter(None, [getattr(node, "module", ""), alias.name]))
                if not full.startswith("cyclework"):
                    foreign[alias.asname or alias.name.split(".")[0]] = full
                    if any(map(is_private, full.split("."))):
                        yield full
    for node in ast.walk(tree):  # another name for it, as in `plan: Any = DAG`
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            value = ast.unparse(node.value)
            if re.fullmatch(r"[\w.]+", value) and value.split(".")[0] in foreign:
                for target in getattr(node, "targets", None) or [node.target]:
                    foreign.setdefault(ast.unparse(target), value)
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            text = ast.unparse(node)
            theirs = re.fullmatch(r"[\w.]+", text) and text.split(".")[0] in foreign
            if is_private(node.attr) and (theirs or node.attr not in OURS):
                yield text
            elif theirs and not isinstance(node.ctx, ast.Load):
                root, _, rest = text.partition(".")
                yield from {f"{foreign[root]}.{rest}"} - SETTINGS
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("setattr", "getattr")):
            owner, name = (ast.unparse(each).strip("'") for each in node.args[:2])
            sets = ast.unparse(node.func).endswith("setattr") and owner.split(".")[0] in foreign
            if sets or (is_private(name) and name not in OURS):
                yield ast.unparse(node)


def test_the_source_keeps_to_what_other_packages_offer():
    found = {file.name: list(trespasses(tree)) for file, tree in TREES.items()}
    assert not {name: each for name, each in found.items() if each}


@pytest.mark.parametrize(
    "code",
    [
        "from pydantic._internal import fields",
        "from snakemake.io import _IOFile",
        "import numba; numba.core.dispatcher.Dispatcher.compile = print",
        "from snakemake.dag import DAG\ndef f():\n    plan: object = DAG\n    plan.init = print",
        "import matplotlib as mpl; setattr(mpl.axis.Axis, 'draw', print)",
        "def f(fred): return fred._Fred__fetch_data",
        "def f(axes): return getattr(axes, '_get_lines')",
    ],
)
def test_the_check_finds_each_kind_of_trespass(code):
    assert list(trespasses(ast.parse(code)))


def test_only_one_file_knows_snakemakes_objects():
    others = {*SOURCES, *ROOT.glob("workflow/**/*.smk"), ROOT / "Snakefile"} - {SNAKEMAKE_OBJECTS}
    reaching = re.compile(r"(?<![\w.`\"/])workflow\.(?!current_basedir)\w+")
    assert not [file for file in others if reaching.search(file.read_text(encoding="utf-8"))]


@pytest.mark.slow
def test_all_but_the_workflow_runs_without_what_windows_lacks(tmp_path):
    """Our own imports of Unix's modules fail. Libraries choose theirs by the platform."""
    program = """
import builtins, importlib, os, pkgutil, sys
import loky, numba, pandas
real_import = builtins.__import__
unix = {"fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"}

def importing(name, globals=None, *rest, **options):
    assert not (name in unix and (globals or {}).get("__name__", "").startswith("cyclework")), name
    return real_import(name, globals, *rest, **options)

builtins.__import__ = importing
del os.fork
import cyclework
from cyclework.cli import main
for module in pkgutil.walk_packages(cyclework.__path__, "cyclework."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
assert main(["irf", "pipeline", "--horizon", "1"]) == 0
sys.platform = "win32"
assert main(["run"]) == 1
"""
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT / "src", capture_output=True, text=True
    )
    assert done.returncode == 0 and "WSL" in done.stderr, done.stderr
    unix_only = re.compile(
        r"os\.(fork|getuid|killpg|sched_\w+|setsid|wait\w*)\b|CDLL\(None|SIG(KILL|HUP|ALRM)|\"fork"
    )
    assert not [file for file in SOURCES if unix_only.search(file.read_text(encoding="utf-8"))]
