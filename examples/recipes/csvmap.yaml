# yaml-language-server: $schema=../../schema/project.schema.json
mappers:
  - { mapping: ../bank/bank.yaml, output: mappers/bank.mjs }
  - { mapping: importer/products.yaml, output: mappers/products.mjs, target: web }
  - { mapping: ../shop/shop.yaml, output: mappers/shop.mjs }
