name: matcher
version: 0.2.0
summary: The search for patterns of textual objects, which notations share
requires: [records, sequences, strings, textual_objects]
lazy: true
