name: schemas
version: 0.2.0
summary: Declaring and altering schemas, and making textual objects
requires: [textual_objects, booleans, commands, functions, ranges, records, sequences, strings]
optional: [regexps]
lazy: true
words: [declare, alter, ingest, mark, unmark]
keywords: [schema, type, textualobjecttype, plural, inherits, component, components, attribute, attributes, constraint,
           overridable, add, tag, tags, one, of, Fun, is, end, with, as]
