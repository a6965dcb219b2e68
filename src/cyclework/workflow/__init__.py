"""What the Snakefile needs: the checked config, file names, and the runner of steps."""
