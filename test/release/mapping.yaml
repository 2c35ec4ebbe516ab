columnMapping:
  - {
      type: transformColumn,
      fromCol: sku,
      toCol: sku,
      groups: [default, keys],
      valueTransformers: [{ type: required }, { type: upper }],
    }
  - { type: transformColumn, fromCol: price, toCol: price, valueTransformers: [{ type: required }, { type: number, scale: 2 }] }
  - { type: transformColumn, fromCol: sold, toCol: sold, valueTransformers: [{ type: boolean }] }
  - {
      type: transformColumn,
      fromCol: land,
      toCol: land,
      valueTransformers: [{ type: lookup, name: lands, keyCol: k, valueCol: v, values: [[k, v], [DE, Germany]] }],
    }
  - { type: addColumn, toCol: unit, valueTransformers: [{ type: constant, value: EUR }] }
