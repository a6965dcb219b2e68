"""From the parsed sources to an economy: a network of industries and their output."""
