"""A build in one file for a journal, and the check of such a file."""
