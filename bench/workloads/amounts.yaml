description: Arithmetic on short rows, with mixed scales, blanks, and negative and large amounts.
columns:
  id: id
  total: { formula: { value: amount * qty, scale: 2, blank: keep } }
