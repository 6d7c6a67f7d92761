name: stylometry
version: 0.2.0
summary: How far apart texts are in their use of the commonest words
requires: [blocks, declarations, functions, parentheses, queries, records, sequences,
           failure, numbers, ranges, sampling, selection, statistics, casts, text_analysis]
source: stylometry.mz
lazy: true
names: [delta, cosine_delta]
