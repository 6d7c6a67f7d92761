name: output
version: 0.2.0
summary: Printing, and the formats of results
requires: [commands]
optional: [records, sequences]
lazy: true
words: [output]
formats: [json, jsonl, csv, tsv, xml]
