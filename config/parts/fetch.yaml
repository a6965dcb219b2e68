# The set of source files to build from: pinned (the papers' data), latest (today's), bundled
# (needs no network), or the name of a vintage that you froze.
# null builds pinned, or bundled if the pinned files are neither on disk nor reachable.
vintage: null
compare_with: pinned # the vintage that the target `changes` sets beside this one
fred_as_of: null # a day such as 2019-09-30: `latest` takes FRED's series as they stood then
offline: false # true never opens a connection
# Folders laid out like data/raw/pinned/, read in place and in this order. Absent ones are skipped.
mirrors: [../shared/data]
downloads:
  timeout: 60 # seconds of silence after which a download is given up
  retries: 3 # after a fault that may pass, such as a timeout or a rate limit
  retry_wait: 2 # seconds before the first retry, doubled each time, unless the server names a wait
  origin: null # replaces https://HOST in each address, as in https://proxy.example.edu/github
