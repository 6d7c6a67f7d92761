name: cql
version: 0.2.0
summary: CQL, the query language of the Corpus Workbench, with dependency patterns
requires: [booleans, integers, matcher, records, regexps, sequences, strings, textual_objects]
optional: [reals, planner]
lazy: true
words: [cql, cql_matches]
keywords: [of]
