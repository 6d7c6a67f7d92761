name: scaffold
version: 0.2.0
summary: Starts a project for a new bundle
lazy: true
commands: [new-bundle]
