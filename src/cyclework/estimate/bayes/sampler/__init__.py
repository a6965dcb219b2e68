"""From a posterior density to its modes, its draws and their diagnostics."""
