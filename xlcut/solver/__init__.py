"""Job -> Plan: the paper's heuristics and column generation, and the `best` engine."""

from xlcut.solver.methods import Progress, compare, compile_kernels, solve

__all__ = ["Progress", "compare", "compile_kernels", "solve"]
