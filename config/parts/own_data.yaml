accounting:
  own_data: {}
