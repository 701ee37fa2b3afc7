"""The ways in."""

import os
from pathlib import Path
from typing import Any

from xlcut.model import Job
from xlcut.tables.json_jobs import job_from_json


def read_job(source: str | os.PathLike[str], **settings: Any) -> Job:
    path = Path(source)
    overrides = {key: value for key, value in settings.items() if value is not None}
    return job_from_json(path.read_text(encoding="utf-8-sig"), path.name, path.stem, overrides)
