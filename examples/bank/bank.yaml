# yaml-language-server: $schema=../../schema/mapping.schema.json
version: 2
description: A German bank's account export, as our bookkeeping imports it.

input:
  columns: [Buchungstag, Status, Empfänger, Verwendungszweck, Betrag, Lastschrift]
  numbers: { decimal: ",", thousands: "." }

# Pending bookings come again once they are booked.
filter: Status <> "Vorgemerkt"

let:
  # A status that we do not know must not pass for either.
  status: [Status, assert: { that: { equals: Gebucht }, message: the status must be Gebucht or Vorgemerkt }]

columns:
  date: [Buchungstag, required, date: d.M.yyyy]
  payee: [Empfänger, trim: { collapse: true }]
  amount: = fixed(Betrag, 2)
  kind: = if(Betrag < 0, "expense", "income")
  directDebit: [Lastschrift, boolean: { true: [ja], false: [nein] }]
  invoice: [Verwendungszweck, regexp: { find: '^.*\b(RE-\d+).*$', replace: $1 }]

tests:
  - name: reads day-first dates and decimal commas, and drops what is pending
    input: |
      Buchungstag;Status;Empfänger;Verwendungszweck;Betrag;Lastschrift
      1.2.2026;Gebucht;Stadtwerke;Abschlag;-1.234,5;ja
      2.2.2026;Vorgemerkt;Stadtwerke;Abschlag;-1,00;ja
    output: |
      date,payee,amount,kind,directDebit,invoice
      2026-02-01,Stadtwerke,-1234.50,expense,true,
