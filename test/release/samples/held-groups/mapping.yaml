groupColumn: { col: key, type: constant }
filter: { col: size, blank: false }
columnMapping:
  - { type: transformColumn, fromCol: product, toCol: key, groups: [virtual], valueTransformers: [{ type: fillDown }, { type: lower }] }
  - { type: addColumn, toCol: position, valueTransformers: [{ type: groupCounter, startAt: 1 }] }
  - { type: addColumn, fromCol: groupRows, toCol: of }
  - { type: addColumn, fromCol: key, toCol: token, valueTransformers: [{ type: oncePerGroup, name: token, valueTransformers: [{ type: random, size: 5, chars: abcdef }] }] }
  - { type: transformColumn, fromCol: size, toCol: size, valueTransformers: [{ type: assert, that: { matches: "^[SML]$" } }] }
  - { type: addColumn, toCol: label, valueTransformers: [{ type: template, value: "{key}/{size} {{{index}}}" }] }
