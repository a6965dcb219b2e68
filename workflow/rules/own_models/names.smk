# A user's model is read with the rules, so that a fault in it stops the run before any work.

from cyclework.errors import ConfigError

US_QUARTERLY = result("datasets", "us_quarterly.parquet")
_NO_RULES_YET = (
    "all",
    "data",
    "help",
    "provenance",
    "quick",
    "scenarios",
    "test",
    "bench",
    "setup",
)


def own_model_files(name):
    from cyclework.own_models.problems import checked_files  # slow to import

    if BUNDLED:
        raise ConfigError(
            f"The model `{name}` needs the data set us_quarterly, which the bundled vintage lacks. "
            "Build `pinned` or `latest`."
        )
    settings, columns = SETTINGS.models[name], DATA_SETS["us_quarterly"].columns
    file = input_file(settings.file, f"models.{name}.file")
    numbers = [x for x, column in columns.items() if column.kind in ("number", "positive")]
    return LAYOUT.together(settings.file, checked_files(name, file, settings, numbers))


def refuse_taken_names():
    if taken := SETTINGS.models.keys() & {*RULES.names, *studies(), *_NO_RULES_YET}:
        raise ConfigError(f"`{taken.pop()}` is a target already. Give that model another name.")
