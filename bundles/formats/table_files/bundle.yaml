name: table_files
version: 0.2.0
summary: Reads CSV, TSV and JSON tables as people save them
requires: [encodings]
lazy: true
