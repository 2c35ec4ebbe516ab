description: Every step and most transformers of csv-mapper's language.
groupColumn: { col: position, type: asc }
columnMapping:
  - { type: addColumn, toCol: prefix, priority: 1, groups: [virtual], valueTransformers: [{ type: constant, value: ART }] }
  - { type: copyFromOriginal, excludeCols: [position] }
  - { type: removeColumns, cols: [mail] }
  - type: transformColumn
    toCol: key
    groups: [default, keys]
    valueTransformers:
      - type: multipartString
        parts:
          - { fromCol: prefix }
          - { size: 3, pad: 0, valueTransformers: [{ type: counter, startAt: 1 }] }
          - { valueTransformers: [{ type: random, size: 2, chars: x }] }
  - type: transformColumn
    fromCol: mail
    toCol: country
    valueTransformers:
      - { type: regexp, find: '^.*\.(\w+)$', replace: $1 }
      - { type: lower }
      - type: fallback
        valueTransformers:
          - { type: lookup, file: countries.csv, keyCol: 0, valueCol: 1 }
          - { type: upper }
  - type: addColumn
    fromCol: name
    toCol: family
    groups: [keys]
    valueTransformers: [{ type: required }, { type: oncePerGroup, name: family, valueTransformers: [{ type: slugify }] }]
  - { type: addColumn, toCol: place, groups: [keys], valueTransformers: [{ type: groupCounter, startAt: 1 }] }
  - { type: addColumn, toCol: of, groups: [keys], valueTransformers: [{ type: column, col: groupRows }] }
