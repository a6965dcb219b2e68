"""A user's Dynare file, estimated by one command or beside the studies. See docs/own-model.md."""
