name: exporters
version: 0.2.0
summary: Exports a repository as TEI, and in the formats that other bundles add
requires: [xml]
lazy: true
commands: [export]
