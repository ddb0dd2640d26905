"""The benchmarks that ``benchmarks/run`` starts. Each prints Markdown tables."""
