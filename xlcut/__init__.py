"""Plan 2D guillotine sheet cutting: `solve(read_job("order.xlsx"))`."""

__version__ = "0.1.0"
