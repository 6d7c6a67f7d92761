name: upkeep
version: 0.2.0
summary: Lists and undoes a repository's changes, removes works, backs it up, compacts it and pulls from its copies
requires: [schemas]
lazy: true
commands: [log, undo, remove, backup, compact, pull]
