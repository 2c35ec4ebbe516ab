# yaml-language-server: $schema=../../schema/mapping.schema.json
description: A supplier's price list, as our shop imports it.

# A product's variants stand on neighbouring rows.
groupColumn: { col: Product, type: constant }

columns:
  handle: [Name, oncePerGroup: { name: handle, valueTransformers: [slugify: { transliterate: true }] }]
  variant: { groupCounter: { startAt: 1 } }
  sku: [Article, required, upper]
  title: Name
  colour: [Colour, default: natural]
  country: [Origin, lookup: { file: countries.csv, keyCol: code, valueCol: name, name: countries }]
  price: [Net price, number: { multiply: 1.19, scale: 2 }]

# A second output needs the long form. Write it with -o stock=FILE.
columnMapping:
  - { type: transformColumn, fromCol: Article, toCol: sku, groups: [stock], valueTransformers: [required, upper] }
  - type: transformColumn
    fromCol: Stock
    toCol: quantity
    groups: [stock]
    valueTransformers: [regexp: { find: '^(\d+) pcs$', replace: $1, onMismatch: error }]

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
