# Expects fixvenue among the devDependencies of a package.json beside venue.yaml.
name: fixvenue
on: [push, pull_request]
jobs:
  scripts:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci
      - run: npx --no-install fixvenue run scripts --config venue.yaml --junit reports/junit.xml --html reports/scripts.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: { name: fixvenue-reports, path: reports }
