"""How much a claim file may ask for. Each limit lies far above real use."""

FILE_BYTES = 1_000_000
YAML_NESTING = 20
YAML_ALIASES = 1_000
YAML_VALUES = 200_000  # with every alias written out
FORMULA_CHARACTERS = 100_000
BRACKET_NESTING = 40
DEPTH = 100  # operations inside one another, with definitions written out
EXPANSION = 100_000  # numbers, names and operations, with definitions written out
DIGITS = 10_000
DEGREE = 1_000  # powers of powers multiply
DERIVATIVE_ORDER = 100
READINGS = 100  # of a file, and of a claim
