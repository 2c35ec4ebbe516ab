description: Two prices from one, in exact decimals.
columns:
  id: id
  sku: sku
  gross: { formula: { value: price * 1.19, scale: 2 } }
  sale: { formula: { value: "max(price - 50, price * 0.85) + 4.90", scale: 2 } }
