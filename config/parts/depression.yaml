accounting:
  depression: # see docs/depression.md
    sample: # annual, 1901-2000
      durables_return: 0.04 # yearly services per dollar of consumer durables
