name: annotations
version: 0.2.0
summary: Annotations with users, layers and history
requires: [textual_objects, commands, records, sequences, strings]
lazy: true
words: [annotate, annotations, history]
keywords: [set, to, of]
commands: [layers]
options: [user, layer]
