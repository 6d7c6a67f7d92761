# Arithmetic and logic.
extends: micro
enable: [booleans, integers, parentheses, reals]
