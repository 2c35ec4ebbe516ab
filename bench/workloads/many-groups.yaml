version: 2
description: Adds up half a million groups whose rows are scattered.
groupBy: [account]
columns:
  account: account
  bookings: = count(amount)
  total: = fixed(sum(amount), 3)
