# yaml-language-server: $schema=../../schema/mapping.schema.json
description: A German bank's account export, as our bookkeeping imports it.

input:
  columns: [Buchungstag, Status, Empfänger, Verwendungszweck, Betrag, Lastschrift]

# Pending bookings come again once they are booked.
filter: { not: { col: Status, equals: Vorgemerkt } }

columnMapping:
  # A status that we do not know must not pass for either.
  - type: transformColumn
    fromCol: Status
    toCol: status
    groups: [virtual]
    valueTransformers: [{ type: assert, that: { equals: Gebucht }, message: the status must be Gebucht or Vorgemerkt }]
  - type: transformColumn
    fromCol: Buchungstag
    toCol: date
    valueTransformers: [{ type: required }, { type: date, from: d.M.yyyy }]
  - type: transformColumn
    fromCol: Empfänger
    toCol: payee
    valueTransformers: [{ type: trim, collapse: true }]
  - type: transformColumn
    fromCol: Betrag
    toCol: amount
    valueTransformers: [{ type: number, decimal: ",", thousands: ".", scale: 2 }]
  - type: addColumn
    toCol: kind
    valueTransformers:
      - type: case
        cases: [{ when: { col: amount, lt: 0 }, value: expense }]
        else: { value: income }
  - type: transformColumn
    fromCol: Lastschrift
    toCol: directDebit
    valueTransformers: [{ type: boolean, true: [ja], false: [nein] }]
  - type: transformColumn
    fromCol: Verwendungszweck
    toCol: invoice
    valueTransformers:
      - { type: regexp, find: '^.*\b(RE-\d+).*$', replace: $1 }

tests:
  - name: reads day-first dates and decimal commas, and drops what is pending
    input: |
      Buchungstag;Status;Empfänger;Verwendungszweck;Betrag;Lastschrift
      1.2.2026;Gebucht;Stadtwerke;Abschlag;-1.234,5;ja
      2.2.2026;Vorgemerkt;Stadtwerke;Abschlag;-1,00;ja
    output: |
      date,payee,amount,kind,directDebit,invoice
      2026-02-01,Stadtwerke,-1234.50,expense,true,
