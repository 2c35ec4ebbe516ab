# yaml-language-server: $schema=../../schema/mapping.schema.json
description: A supplier's price list, as our shop imports it.

# A product's variants stand on neighbouring rows.
groupColumn: { col: Product, type: constant }

columnMapping:
  - type: transformColumn
    fromCol: Name
    toCol: handle
    valueTransformers:
      - { type: oncePerGroup, name: handle, valueTransformers: [{ type: slugify, transliterate: true }] }
  - type: addColumn
    toCol: variant
    valueTransformers: [{ type: groupCounter, startAt: 1 }]
  - type: transformColumn
    fromCol: Article
    toCol: sku
    groups: [default, stock]
    valueTransformers: [{ type: required }, { type: upper }]
  - { type: transformColumn, fromCol: Name, toCol: title }
  - type: transformColumn
    fromCol: Colour
    toCol: colour
    valueTransformers: [{ type: default, value: natural }]
  - type: transformColumn
    fromCol: Origin
    toCol: country
    valueTransformers: [{ type: lookup, file: countries.csv, keyCol: code, valueCol: name, name: countries }]
  - type: transformColumn
    fromCol: Net price
    toCol: price
    valueTransformers: [{ type: number, multiply: 1.19, scale: 2 }]
  - type: transformColumn
    fromCol: Stock
    toCol: quantity
    groups: [stock]
    valueTransformers:
      - { type: regexp, find: '^(\d+) pcs$', replace: $1, onMismatch: error }

tests:
  - name: adds tax and fills in the colour
    input: |
      Product,Article,Name,Colour,Origin,Net price
      1,a-1,Tent,,DE,100
    output: |
      handle,variant,sku,title,colour,country,price
      tent,1,A-1,Tent,natural,Germany,119.00
  - name: refuses a country that we do not know
    input: |
      Product,Article,Name,Colour,Origin,Net price
      1,a-1,Tent,,XX,100
    error: lookup-miss
