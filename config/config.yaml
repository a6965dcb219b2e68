# Every research choice of cyclework. A misspelt key or a value out of range stops the run before
# any work. Override a key with `--config key=value`, or several with `--configfile FILE`.
# A `quick:` block holds the values that replace its neighbours in a quick build.

seed: 20070501 # every random draw follows from this and the job's index
quick: false # true: few draws, written to results/<vintage>-quick/
archive:
  allow_quick: false # true lets a quick build be archived, marked as a draft
