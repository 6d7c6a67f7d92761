name: mql
version: 0.2.0
summary: MQL, patterns of textual objects in sequence and inside one another
requires: [booleans, functions, integers, matcher, records, sequences, strings, textual_objects]
optional: [regexps, planner]
lazy: true
words: [mql]
keywords: [of]
file_types: [.mql]
