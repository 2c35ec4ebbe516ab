# yaml-language-server: $schema=schema/project.schema.json
# The examples, compiled to be read. They import the runtime's source, of which any other project gets a copy.
runtime: runtime
mappers:
  - { mapping: examples/bank/bank.yaml, output: generated/bank.ts }
  - { mapping: examples/shop/shop.yaml, output: generated/shop.ts }
