"""Cells -> Job: the file sources, finding the tables, their headings and their values."""

from xlcut.tables.cells import CellError, CellGrid
from xlcut.tables.json_jobs import job_to_json
from xlcut.tables.reading import job_from_grids, job_from_ranges, read_job

__all__ = ["CellError", "CellGrid", "job_from_grids", "job_from_ranges", "job_to_json", "read_job"]
