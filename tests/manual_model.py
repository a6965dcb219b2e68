"""The New Keynesian model of the manual, and its config, as a reader would copy them."""

import re

import yaml

from cyclework.project import ROOT

_PAGE = (ROOT / "docs/own-model.md").read_text()
MOD, CONFIG = (re.search(rf"```{kind}\n(.*?)```", _PAGE, re.S)[1] for kind in ("text", "yaml"))
SETTINGS = yaml.safe_load(CONFIG)["models"]["nk"]
