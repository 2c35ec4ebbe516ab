description: The first row for each product and size.
distinct: [product, size]
columns: { id: id, product: product, size: size, name: name, price: price }
