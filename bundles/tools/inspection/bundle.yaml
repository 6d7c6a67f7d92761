name: inspection
version: 0.2.0
summary: Shows a repository's schema, and checks its file
requires: [schemas]
lazy: true
commands: [schema, verify]
repl_commands: [schema]
