version: 2
description: Sorts the whole catalogue by a text and a number.
sort:
  - country
  - by: = number(price)
    order: desc
copy: true
