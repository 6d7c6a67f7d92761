name: queries
version: 0.2.0
summary: Queries over sequences
requires: [identifiers, records, sequences]
optional: [strings]
lazy: true
words: [select, in, where, some, each, groupby, order, times, extend, project]
keywords: [from, with, by, asc, desc]
