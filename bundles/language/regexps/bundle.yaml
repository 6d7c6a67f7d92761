name: regexps
version: 0.2.0
summary: Regular expressions
requires: [strings]
optional: [records, sequences]
lazy: true
words: [regexp, "~", "~~"]
names: [Regexp]
