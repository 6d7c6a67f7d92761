name: identifiers
version: 0.2.0
summary: Names for values
