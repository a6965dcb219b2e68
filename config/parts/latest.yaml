# These replace the values above under `latest` and frozen vintages. See docs/latest.md.
latest:
  accounting:
    samples: { nipa: { last: null }, nipa_one_price: { last: null } }
  sectors:
    output: { last_year: null }
    elasticities: { sample: { last_year: null } }
  inventories:
    sample: { last: null }
  comparison: { last_quarter: null }
