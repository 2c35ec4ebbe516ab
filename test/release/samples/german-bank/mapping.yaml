input: { skipRows: 1 }
output: { delimiter: ";", excel: true }
filter: { not: { col: Status, in: [vorgemerkt, storniert] } }
columnMapping:
  - { type: transformColumn, fromCol: Tag, toCol: day, valueTransformers: [{ type: fillDown }, { type: date, from: [d.M.yyyy, d.M.yy], to: "EEE d MMM yyyy" }] }
  - { type: transformColumn, fromCol: Betrag, toCol: amount, valueTransformers: [{ type: number, decimal: ",", thousands: ".", scale: 2, outDecimal: "," }] }
  - type: addColumn
    toCol: kind
    valueTransformers: [{ type: case, cases: [{ when: { col: amount, lt: 0 }, value: out }], else: { value: in } }]
  - { type: transformColumn, fromCol: Text, toCol: text, valueTransformers: [{ type: trim, collapse: true }, { type: default, value: "-" }] }
