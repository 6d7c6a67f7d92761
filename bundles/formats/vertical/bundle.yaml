name: vertical
version: 0.2.0
summary: Imports and exports the vertical files of the Corpus Workbench and Sketch Engine
requires: [encodings]
optional: [importers, exporters]
lazy: true
