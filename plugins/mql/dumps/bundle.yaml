name: mql_dumps
version: 0.2.0
summary: Imports the MQL dumps of Emdros and Text-Fabric
requires: [encodings, strings]
optional: [importers]
lazy: true
