name: planner
version: 0.2.0
summary: Faster ways to the same answers
requires: [queries]
optional: [textual_objects]
lazy: true
words: [select, in, where, some, each, groupby, order, collect, isin, distinct]
options: [explain, threads]
repl_commands: [explain]
