description: A row for each of the three parts of an article's number.
expand: { col: sku, separator: "-", as: part }
columns: { id: id, part: part, name: name, price: price }
