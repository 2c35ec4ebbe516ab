description: One row for each product, with figures over its variants.
groupColumn: { col: product, write: first }
columns:
  product: product
  name: name
  variants: { aggregate: { of: count, col: sku } }
  total: [aggregate: { of: sum, col: price }, number: { scale: 2 }]
  cheapest: [aggregate: { of: min, col: price }, number: { scale: 2 }]
