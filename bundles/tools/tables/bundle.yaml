name: tables
version: 0.2.0
summary: Shows sequences of records as tables
requires: [records, sequences]
lazy: true
formats: [table]
