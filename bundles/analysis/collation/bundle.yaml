name: collation
version: 0.2.0
summary: The order of a language's dictionaries
requires: [functions, strings]
lazy: true
names: [sort_key]
