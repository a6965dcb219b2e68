# The Dynare files that the config's section `models` names. See docs/own-model.md.

from cyclework.own_models.study import CASE as OWN_CASE, PRODUCTS as OWN_PRODUCTS


include: "own_models/names.smk"


for name in SETTINGS.models:
    MODEL_FILES[name] = or_stop(own_model_files, name)

    rule:
        name:
            f"{name}_model_problem"
        input:
            files=MODEL_FILES[name],
            data=US_QUARTERLY,
        output:
            problem=problem_file(name, OWN_CASE),
            holdout=holdout_file(name, OWN_CASE),
        params:
            settings=config["models"][name],
        script:
            step("own_models.problems.us_problem")

    rule:
        name:
            f"{name}_model_exhibits"
        input:
            files=MODEL_FILES[name],
            estimate=posterior_file(name, OWN_CASE),
            forecasts=forecast_file(name, OWN_CASE),
            data=US_QUARTERLY,
        output:
            **{key: LAYOUT.exhibit(name, *each) for key, each in OWN_PRODUCTS.items()},
            recession_causes=table(name, "recession_causes"),
            statistics=statistics(name, "exhibits"),
        params:
            study=name,
            settings=config["models"][name],
            draws=config["checks"]["draws"],
            seed=config["seed"],
        script:
            step("own_models.exhibits.us_exhibits")
