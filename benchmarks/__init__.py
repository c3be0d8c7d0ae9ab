"""Speed and memory, each against its target. Run ``python -m benchmarks`` from the project's folder."""
