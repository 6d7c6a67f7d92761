name: lsp
version: 0.2.0
summary: A language server, for errors, completion and help in an editor
optional: [functions]
lazy: true
commands: [lsp]
