"""The New Keynesian model that `estimate --example` writes, and the manual's config for it."""

import yaml
from manual import blocks

from cyclework.own_models.example import MODEL

MOD = MODEL.read_text(encoding="utf-8")
(_CONFIG,) = (block.text for block in blocks("docs/own-model.md") if block.language == "yaml")
SETTINGS = yaml.safe_load(_CONFIG)["models"]["nk"]
