"""One run on a user's series, and the runs that show how firm its verdict is."""
