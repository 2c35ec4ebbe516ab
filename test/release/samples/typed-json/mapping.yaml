description: Dates, numbers, booleans, a filter and a swapped lookup, written as JSON.
x-money: &money { type: number, decimal: ",", thousands: ".", scale: 2 }
filter: { any: [{ col: total, gte: 10 }, { col: Paid, in: [ja, JA] }] }
columnMapping:
  - { type: transformColumn, fromCol: Day, toCol: day, valueTransformers: [{ type: date, from: d.M.yy }] }
  - { type: transformColumn, fromCol: Sum, toCol: total, valueTransformers: [*money] }
  - { type: transformColumn, fromCol: Paid, toCol: paid, valueTransformers: [{ type: boolean, true: [ja], false: [nein] }] }
  - type: transformColumn
    fromCol: Shop
    toCol: shop
    valueTransformers:
      - { type: split, separator: /, index: 0 }
      - { type: lookup, name: shops, keyCol: id, valueCol: town, values: [[id, town], [1, Nowhere]] }
