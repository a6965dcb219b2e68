"""The Kalman filter, its smoother and its score."""
