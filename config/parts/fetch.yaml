# The set of source files to build from: pinned (the papers' data) or bundled (needs no network).
# null builds pinned, or bundled if the pinned files are neither on disk nor reachable.
vintage: null
offline: false # true never opens a connection
# Folders laid out like data/raw/pinned/, read in place and in this order. Absent ones are skipped.
mirrors: [../shared/data]
downloads:
  timeout: 60 # seconds of silence after which a download is given up
  origin: null # replaces https://HOST in each address, as in https://proxy.example.edu/github
