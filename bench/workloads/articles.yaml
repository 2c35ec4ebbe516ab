description: Cells of many lines and about 2 kB.
columnMapping:
  - { type: transformColumn, fromCol: title, toCol: title, valueTransformers: [{ type: upper }] }
  - { type: copyFromOriginal, includeCols: [id, body] }
