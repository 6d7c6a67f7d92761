name: rates
version: 0.2.0
summary: How common some hits are, and how evenly they are spread
requires: [blocks, declarations, functions, parentheses, queries, records, sequences,
           failure, numbers, polymorphism, ranges, selection, text_analysis]
source: rates.mz
lazy: true
names: [rate, rates_by, dispersion]
