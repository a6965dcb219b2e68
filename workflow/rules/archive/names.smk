# What an archive holds, and its name.

import hashlib
import re

from cyclework.archive.contents import project_files

ONLY = config["archive"]["only"]


def archive_name():
    """Each choice of parts has a file of its own."""
    parts = "-".join(re.sub(r"^results/[^/]+/|\.\w+$", "", name.strip(" /")) for name in ONLY)
    if len(parts) > 80:
        parts = f"{parts[:70]}-{hashlib.sha256(parts.encode()).hexdigest()[:8]}"
    return re.sub(r"[^\w.-]", "-", "-".join(filter(None, ["cyclework", LAYOUT.build, parts])))


def chosen_products(wildcards=None):
    if not ONLY:
        return build_products()
    files = or_stop(LAYOUT.chosen, ONLY, "archive.only")
    beside = {each for file in files for each in PLAN.maker(file).writes}
    return [*files, *sorted(file for file in beside if "/statistics/" in file)]


def archived_products(wildcards):
    if config["quick"] and not config["archive"]["allow_quick"]:
        sys.exit(
            "cyclework: error: A quick build has too few draws to be archived. Run it again "
            "without `quick`; for a draft, add --config 'archive={allow_quick: true}'."
        )
    behind = PLAN.behind(chosen_products())
    estimates = [x for x in behind if x.startswith(result()) and "/estimates/" in x]
    # The posteriors hold the chains' draws.
    return [*chosen_products(), *sorted(x for x in estimates if "/estimates/chains/" not in x)]


def declared_inputs(wildcards):
    """The files that the products are made from and no rule makes, other than code and templates."""
    files = {*LAYOUT.input_files, *PLAN.behind(chosen_products())}
    return sorted(
        x for x in files - {*TEMPLATES} if not PLAN.maker(x) and not x.startswith(".snakemake/")
    )


def exhibit_rules(wildcards, output):
    exhibits = set(LAYOUT.readable_exhibits()) & set(chosen_products())
    return {file: PLAN.maker(file).rule for file in exhibits}


def logs_behind(wildcards, output):
    jobs = filter(None, map(PLAN.maker, PLAN.behind(chosen_products())))
    return sorted({f"{job.log_name}.log" for job in jobs})
