# Snakemake looks here, beside the Snakefile, for the flags that every run gets.
__use_yte__: true
__definitions__:
  - from importlib.util import find_spec

rerun-incomplete: true # a job that was cut off is simply run again
scheduler: greedy # the default solves an integer program before each of our many short jobs
max-jobs-per-timespan: 5000/30s # each job that ends makes the scheduler wake once a timespan
keep-going: true # a failed job stops only what needs it; the run still ends with an error
nolock: true # the workflow has a lock of its own, which a killed run cannot leave behind

# The progress display comes with cyclework, which an environment need not have installed.
?if find_spec("snakemake_logger_plugin_cyclework"):
  logger: [cyclework]
