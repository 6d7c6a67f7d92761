name: sequences
version: 0.2.0
summary: Sequences
requires: [integers]
optional: [ranges, reals]
words: ["[", emptyseq, emptyseqof, head, tail, flatten, isempty, cons, append, isin, union, intersect,
        difference, collect, size, slice, sum, avg, min, max, distinct, reverse]
keywords: [of, from]
