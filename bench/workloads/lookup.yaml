description: A lookup in a table of 500,000 rows.
columnMapping:
  - { type: copyFromOriginal, includeCols: [id, sku, price] }
  - type: transformColumn
    fromCol: product
    toCol: category
    valueTransformers:
      - { type: lookup, file: products-500000.csv, keyCol: product, valueCol: category, missingValue: Other }
