name: networks
version: 0.2.0
summary: Who appears with whom
requires: [declarations, functions, parentheses, queries, records, sequences, "null", strings]
source: networks.mz
lazy: true
names: [network]
