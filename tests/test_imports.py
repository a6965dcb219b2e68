"""Imports flow one way."""

from cyclework.project import PACKAGE, source_files

LAYERS = ["sources", "measure", "dsge", "estimate", "exhibits", "studies"]


def test_no_package_imports_a_later_one_and_no_study_imports_another():
    for layer, name in enumerate(LAYERS):
        for file in (PACKAGE / name).rglob("*.py"):
            own = file.relative_to(PACKAGE).with_suffix("").parts
            for imported in source_files(".".join(("cyclework", *own))):
                other = imported.relative_to(PACKAGE).parts
                assert other[0] not in [*LAYERS[layer + 1 :], "workflow"], (file, imported)
                if other[0] == "studies" and len(other) > 2:
                    assert other[1] == own[1], (file, imported)
