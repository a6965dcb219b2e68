"""The parts of `user_files`: bytes to text, text to cells, cells to numbers and dates."""
