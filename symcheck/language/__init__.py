"""The expression language: its syntax tree, vocabulary, grammar and printing."""
