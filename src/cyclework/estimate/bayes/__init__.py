"""From priors and a model to a posterior, and what is read from its draws."""
