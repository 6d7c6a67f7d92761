name: data_tables
version: 0.2.0
summary: Tables in files, as sequences of records
requires: [booleans, commands, functions, integers, output, reals, records, sequences, strings, table_files]
lazy: true
words: [table]
names: [write_table]
