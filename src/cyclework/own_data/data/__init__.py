"""From the files of a user to the series of one economy."""
