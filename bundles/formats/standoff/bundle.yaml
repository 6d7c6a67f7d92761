name: standoff
version: 0.2.0
summary: Imports and exports all that a repository holds, as JSON
requires: [encodings, schemas]
optional: [importers, exporters]
lazy: true
