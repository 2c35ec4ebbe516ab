description: 300 narrow columns, of which a few go and one changes.
columnMapping:
  - { type: copyFromOriginal, excludeCols: [c3, c50, c51, c120, c299] }
  - { type: addColumn, toCol: code, valueTransformers: [{ type: template, value: "{c3}-{c50}" }] }
