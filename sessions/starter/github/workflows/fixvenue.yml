# package.json says where fixvenue comes from. If it names a file in vendor/, commit that file too.
name: fixvenue
on: [push, pull_request]
permissions:
  contents: read
jobs:
  scripts:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 22 }
      - run: npm install
      - run: npx --no-install fixvenue run scripts --config venue.yaml --junit reports/junit.xml --html reports/scripts.html
      - uses: actions/upload-artifact@v7
        if: always()
        with: { name: fixvenue-reports, path: reports }
