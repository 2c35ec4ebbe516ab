description: Adds up short rows, with mixed scales, blanks, and negative and large amounts.
groupColumn: { col: account, write: first }
columns:
  account: account
  bookings: { aggregate: { of: count, col: amount } }
  total: [aggregate: { of: sum, col: amount }, number: { scale: 3 }]
