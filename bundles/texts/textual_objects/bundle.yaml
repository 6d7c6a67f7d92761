name: textual_objects
version: 0.2.0
summary: Repositories of annotated text, their objects and the ways from one to another
requires: [commands, identifiers, booleans, integers, strings, "null", functions, records, sequences]
optional: [reals, objects]
lazy: true
words: [usedb, getall, disconnect]
keywords: [as, of, overlapping, parent, text, size, position, distance, from, surround, precedes, meets, overlaps,
           starts, during, finishes, coincides, within, intersects]
names: [TObject, collection, stem, get_stem, stem_of]
options: [db]
settings: [path]
