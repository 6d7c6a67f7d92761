name: failure
version: 0.2.0
summary: Stopping with a message
requires: [functions, "null", strings]
lazy: true
names: [fail]
