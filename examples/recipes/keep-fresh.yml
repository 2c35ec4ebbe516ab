# For .github/workflows/ in a repository that commits its mappers, lists them in csvmap.yaml, and has csvmap as a dev dependency.
# It fails on a warning or a failed test, and if a mapping, a lookup table or csvmap changed and nobody built again.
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
      - run: npx --no csvmap build --check --strict
