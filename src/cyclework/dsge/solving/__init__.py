"""The compiled path from a model's tapes to its decision rule, and back for a gradient."""
