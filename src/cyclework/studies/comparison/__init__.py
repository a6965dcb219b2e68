"""Three inventory models and one without inventories, held against the same facts."""
