# Input and output inventories. See docs/inventories.md.

INVENTORIES = config["inventories"]
INVENTORY_CASES = ("full", "pre", "post", "usage")

if not BUNDLED:

    include: "inventories/industries.smk"
    include: "inventories/estimated.smk"
