# yaml-language-server: $schema=../../schema/mapping.schema.json
version: 2
description: A supplier's price list, as our shop imports it.

# Only the second output needs this column.
input: { optional: [Stock] }

tables:
  countries: { file: countries.csv, key: code }

# A product's variants stand on neighbouring rows.
groupColumn: { col: Product }

let:
  # This is checked here, because a later stage cannot reject a row.
  pieces: [Stock, regexp: { find: '^(\d+) pcs$', replace: $1, onMismatch: error }]

columns:
  handle: [Name, oncePerGroup: { name: handle, valueTransformers: [slugify: { transliterate: true }] }]
  variant: = rowInGroup()
  sku: [Article, required, upper]
  title: Name
  colour: [Colour, default: natural]
  country: = countries[Origin].name
  price: = fixed({Net price} * 1.19, 2)

outputs:
  # Write it with -o stock=FILE.
  stock:
    columns: { sku: sku, quantity: [pieces, required] }

tests:
  - name: adds tax and fills in the colour
    input: |
      Product,Article,Name,Colour,Origin,Net price
      1,a-1,Tent,,DE,100
    output: |
      handle,variant,sku,title,colour,country,price
      tent,1,A-1,Tent,natural,Germany,119.00
  - name: counts the stock in pieces
    group: stock
    input: |
      Product,Article,Name,Colour,Origin,Net price,Stock
      1,a-1,Tent,,DE,100,3 pcs
    output: |
      sku,quantity
      A-1,3
  - name: refuses a country that we do not know
    input: |
      Product,Article,Name,Colour,Origin,Net price
      1,a-1,Tent,,XX,100
    error: lookup-miss
