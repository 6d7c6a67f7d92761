name: sampling
version: 0.2.0
summary: The first element, numbered elements, chunks and random samples
requires: [functions, integers, records, sequences]
lazy: true
names: [first, numbered, chunks, sample]
