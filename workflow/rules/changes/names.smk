# The files of the two builds that `changes` compares.

OTHER_NAME = config["compare_with"]
OTHER_BUILD = Layout(
    OTHER_NAME.removesuffix("-quick"), config["quick"] or OTHER_NAME.endswith("-quick")
)


def other_results(wildcards):
    if OTHER_BUILD.build == LAYOUT.build:
        sys.exit(
            f"cyclework: error: This build and `compare_with` are both {LAYOUT.build}. Change "
            "`vintage`, `scenario` or `compare_with`."
        )
    folder = Path(OTHER_BUILD.result())
    if not any(folder.glob("*/statistics*")):
        known = sorted({x.parent.parent.name for x in Path("results").glob("*/*/statistics*")})
        sys.exit(
            f"cyclework: error: {folder}/ holds no build to compare with. Build it, or set "
            f"`compare_with` to one of: {', '.join(known) or 'none yet'}."
        )
    return sorted(str(x) for x in folder.glob("*/**/*") if x.suffix in (".csv", ".md"))


def own_results(wildcards):
    files = (file for part in ("data", *STUDIES, "overview") for file in LAYOUT.products(part))
    return [file for file in files if file.endswith((".csv", ".md"))]
