description: Counters and row groups run on from one input to the next, and fillDown does not.
groupColumn: { col: order, type: constant }
output: { delimiter: ";" }
columnMapping:
  - { type: copyFromOriginal }
  - { type: transformColumn, fromCol: shelf, toCol: shelf, valueTransformers: [{ type: fillDown }] }
  - { type: addColumn, toCol: line, valueTransformers: [{ type: template, value: "{index} of {groupRows}" }] }
