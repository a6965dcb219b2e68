"""From equilibrium conditions to steady state, state space, responses and moments."""
