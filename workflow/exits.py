"""How a process ends. Exit status: 0 done, 2 bad input, 1 anything else."""

import os
import sys
import warnings
from collections.abc import Callable
from typing import Any

from heatmain.design.core.errors import InputError, SolveError


def exit_status(action: Callable[[], Any]) -> int:
    """Do something, and turn the errors that users can mend into a line of text and a status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status = action()
        sys.stdout.flush()
    except InputError as error:
        return _fail(error, 2)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (SolveError, OSError) as error:
        return _fail(error, 1)
    except KeyboardInterrupt:
        return _fail("Interrupted.", 1)
    return status if isinstance(status, int) else 0


def or_exit[T](action: Callable[[], T]) -> T:
    """What the action gives, or else the end of the process. Snakemake would print a traceback."""
    results: list[T] = []
    if status := exit_status(lambda: results.append(action())):
        sys.exit(status)
    return results[0]


def _fail(error: object, status: int) -> int:
    text = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in str(error))
    print(f"Error: {text}", file=sys.stderr)
    return status


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"Warning: {message}", file=sys.stderr)
