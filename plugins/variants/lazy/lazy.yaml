# The standard language, with arguments evaluated when they are first needed.
extends: standard
enable: [lazy]
