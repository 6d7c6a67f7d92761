name: strings
version: 0.2.0
summary: Unicode text
requires: [integers]
optional: [functions, ranges]
lazy: true
words: ['"', size, slice]
keywords: [of]
names: [String, lower, upper]
