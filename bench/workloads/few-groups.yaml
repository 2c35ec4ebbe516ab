version: 2
description: Adds up twenty groups whose rows are scattered.
groupBy: [qty]
columns:
  qty: qty
  bookings: = count(amount)
  total: = fixed(sum(amount), 3)
