accounting:
  depression: {}
