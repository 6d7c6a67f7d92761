name: conllu
version: 0.2.0
summary: Imports and exports CoNLL-U and CoNLL-U Plus, the formats of Universal Dependencies
requires: [encodings]
optional: [importers, exporters]
lazy: true
