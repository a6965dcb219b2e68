# Inventories and stages of production. See docs/stages.md.
