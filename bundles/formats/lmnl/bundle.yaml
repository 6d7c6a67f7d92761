name: lmnl
version: 0.2.0
summary: Imports LMNL, whose ranges may overlap
requires: [encodings]
optional: [importers]
lazy: true
