data:
  inventory_splice: 1997Q4 # stocks grow as on SIC up to here, as on NAICS after (1996Q4 to 1997Q4)
