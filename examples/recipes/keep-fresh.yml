# For .github/workflows/ in a repository that commits its mapper, and has csvmap as a dev dependency.
# It fails if the mapping, a lookup table or csvmap changed and the mapper was not compiled again.
name: mapper
on: [push, pull_request]
jobs:
  fresh:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci
      - run: npx --no csvmap test shop.yaml
      - run: npx --no csvmap compile shop.yaml -o src/shop.mjs --check
