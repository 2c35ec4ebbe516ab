version: 2
description: A customer's product list.
params:
  vat: { type: number, description: The customer's rate in percent. }
input:
  optional: [note]
  aliases: { price: [Cost] }
columns:
  sku: [sku, trim, required, unique]
  net: [price, required, number, assert: { that: { gt: 0 }, message: Give a price above zero. }]
  gross: = round(output.net * (1 + vat / 100), 2)
  state: [state, required, lookup: { values: { A: active, D: draft } }]
  note: note
