# Input and output inventories. See docs/inventories.md.

INVENTORIES = config["inventories"]

if BUNDLED:

    include: "inventories/calibrated.smk"

else:

    include: "inventories/industries.smk"
    include: "inventories/estimated.smk"
