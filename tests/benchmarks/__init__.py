"""The benchmarks. `make bench ARGS=--help` lists the options."""
