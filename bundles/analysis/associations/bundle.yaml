name: associations
version: 0.2.0
summary: How strongly the words near some hits are drawn to them
requires: [blocks, declarations, functions, parentheses, queries, records, sequences,
           casts, "null", numbers, polymorphism, selection, text_analysis]
source: associations.mz
lazy: true
names: [associations]
