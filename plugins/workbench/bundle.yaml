name: workbench
version: 0.2.0
summary: Searching, reading and annotating in a browser
requires: [textual_objects, booleans, functions, integers, records, sequences, strings]
optional: [annotations, reals, schemas]
lazy: true
commands: [serve, accounts]
formats: [html, xlsx]
