description: A bank export with semicolons, day-first dates, decimal commas and a filter.
filter: { col: Status, equals: Gebucht }
columnMapping:
  - { type: transformColumn, fromCol: Nr, toCol: id }
  - { type: transformColumn, fromCol: Datum, toCol: date, valueTransformers: [{ type: date, from: d.M.yyyy }] }
  - { type: transformColumn, fromCol: Name, toCol: payee, valueTransformers: [{ type: trim }] }
  - { type: transformColumn, fromCol: Text, toCol: memo }
  - type: transformColumn
    fromCol: Betrag
    toCol: amount
    valueTransformers: [{ type: number, decimal: ",", thousands: ".", scale: 2 }]
  - type: addColumn
    toCol: kind
    valueTransformers:
      - { type: case, cases: [{ when: { col: amount, lt: 0 }, value: expense }], else: { value: income } }
  - type: addColumn
    fromCol: Lastschrift
    toCol: debit
    valueTransformers: [{ type: boolean, true: [ja], false: [nein] }]
