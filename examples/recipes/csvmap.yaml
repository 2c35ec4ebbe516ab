# yaml-language-server: $schema=../../schema/project.schema.json
mappers:
  - { mapping: ../bank/bank.yaml, output: mappers/bank.mjs, sample: ../bank/export.csv }
  - { mapping: ../shop/shop.yaml, output: mappers/shop.mjs, sample: ../shop/supplier.csv }
