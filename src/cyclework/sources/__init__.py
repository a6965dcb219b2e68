"""Publishers' files, fetched, checked and read into tidy tables."""
