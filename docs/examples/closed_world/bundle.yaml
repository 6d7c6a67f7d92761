name: closed_world
version: 0.1.0
summary: A missing truth value counts as false
wraps: [booleans, selection]
