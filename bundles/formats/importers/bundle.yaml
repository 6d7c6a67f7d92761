name: importers
version: 0.2.0
summary: Imports TEI, plays, plain text, and any XML that a mapping describes
requires: [encodings, xml, schemas, table_files]
lazy: true
commands: [import]
