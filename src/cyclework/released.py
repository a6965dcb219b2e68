"""To be deleted."""

STAGES_LABOR = "labour"
