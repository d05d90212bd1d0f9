"""The speed figures. `python -m benchmarks.speed --help` lists them."""
