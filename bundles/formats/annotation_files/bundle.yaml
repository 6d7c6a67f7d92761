name: annotation_files
version: 0.2.0
summary: Annotations out to a spreadsheet or the web, and in from a spreadsheet or a tagger
requires: [annotations, encodings, schemas, strings, table_files, textual_objects]
optional: [exporters]
lazy: true
commands: [annotate]
