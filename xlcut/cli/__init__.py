"""The `xlcut` command. Whatever goes wrong ends here, as a sentence and an exit code."""

import os
from collections.abc import Sequence

import click

from xlcut.cli import terminal
from xlcut.cli.commands import xlcut
from xlcut.cli.options import as_flag
from xlcut.model import InputError, PlanError, XlcutError

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    terminal.prepare_streams()
    try:
        return xlcut.main(arguments, prog_name="xlcut", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        terminal.send(error.format_message())
        return BAD_INPUT
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "xlcut"
        terminal.tell(error.format_message(), f"See '{command} --help'.")
        return BAD_INPUT
    except InputError as error:
        count = len(error.faults)
        heading = [f"The job has {count:,} faults:"] if count > 1 else []
        terminal.tell(*heading, *(str(as_flag(fault)) for fault in error.faults))
        return BAD_INPUT
    except XlcutError as error:
        terminal.tell(str(error))
        return FAILED if isinstance(error, PlanError) else BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        terminal.tell("Stopped.")
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("XLCUT_DEBUG"):
            raise
        terminal.tell(
            f"xlcut failed: {type(error).__name__}: {error}",
            "Please report this. With XLCUT_DEBUG=1 in the environment, the same command shows where it happened.",
        )
        return FAILED
