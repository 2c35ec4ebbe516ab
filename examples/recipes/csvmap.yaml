# yaml-language-server: $schema=../../schema/project.schema.json
mappers:
  - { mapping: ../bank/bank.yaml, output: mappers/bank.mjs }
  - { mapping: ../shop/shop.yaml, output: mappers/shop.mjs }
