description: General regular expressions.
columnMapping:
  - { type: transformColumn, fromCol: id, toCol: id }
  - type: transformColumn
    fromCol: contact
    toCol: domain
    valueTransformers: [{ type: regexp, find: '^(?:\w+\.)*\w+@((?:\w+\.)+)(com|org|net|\w\w)$', replace: "$2:$1" }]
  - type: transformColumn
    fromCol: name
    toCol: name
    valueTransformers: [{ type: regexp, find: '^(\S+) (.+?) (\d+)$', replace: "$2 $3 ($1)" }]
  - type: transformColumn
    fromCol: description
    toCol: text
    valueTransformers: [{ type: regexp, find: "(?: (?:and|with|for|that))+ ", replace: " + ", onMismatch: keep }]
