name: lazy
version: 0.1.0
summary: Arguments are evaluated when first needed, and once
wraps: [functions]
