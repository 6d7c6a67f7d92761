name: text_fabric
version: 0.2.0
summary: Imports the data sets of Text-Fabric
requires: [encodings]
optional: [importers]
lazy: true
