name: substrings
version: 0.2.0
summary: Whether one string holds another
requires: [booleans, functions, strings]
lazy: true
names: [contains, starts_with, ends_with]
