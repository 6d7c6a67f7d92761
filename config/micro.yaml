# The empty kernel: it runs the empty program and nothing else.
enable: []
