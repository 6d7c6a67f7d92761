name: graphs
version: 0.2.0
summary: The centrality of the nodes of a network, and its edges as GraphML
requires: [booleans, functions, integers, reals, records, sequences, strings]
lazy: true
names: [centrality]
formats: [graphml]
