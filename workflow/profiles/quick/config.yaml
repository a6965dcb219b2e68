# Every exhibit with few draws, in results/<vintage>-quick/. A --config flag replaces this list,
# so repeat quick=true beside any other setting; `./run quick` does that for you.
config:
  - quick=true
