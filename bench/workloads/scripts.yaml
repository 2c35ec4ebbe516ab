description: Case mapping of Russian, Greek and Japanese text.
columnMapping:
  - { type: transformColumn, fromCol: id, toCol: id }
  - { type: transformColumn, fromCol: russian, toCol: russian, valueTransformers: [{ type: lower }] }
  - { type: transformColumn, fromCol: greek, toCol: greek, valueTransformers: [{ type: upper }] }
  - { type: transformColumn, fromCol: japanese, toCol: japanese, valueTransformers: [{ type: upper }] }
