name: polymorphism
version: 0.2.0
summary: Functions over types
requires: [functions]
lazy: true
words: [polyfun, All]
keywords: [is]
