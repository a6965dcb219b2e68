# Snakemake looks here, beside the Snakefile, for the flags that every run gets.
rerun-incomplete: true # a job that was cut off is simply run again
scheduler: greedy # the default solves an integer program before each of our many short jobs
keep-going: true # a failed job stops only what needs it; the run still ends with an error
