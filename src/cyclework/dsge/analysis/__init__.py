"""What is read from a solved model: its state space, responses, moments and spectra."""
