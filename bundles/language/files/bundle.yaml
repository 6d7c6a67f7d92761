name: files
version: 0.2.0
summary: Text files, arguments and other programs
requires: [commands, encodings, functions, sequences, strings]
lazy: true
words: [load]
names: [read_file, write_file, arguments]
