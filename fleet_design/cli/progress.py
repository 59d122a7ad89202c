"""A progress bar on standard error, shown only on a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn


@contextmanager
def progress_bar(first_text: str) -> Iterator[Callable[[float, str], None]]:
    """Gives a function to call with the fraction done and a line of text."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda _fraction, _text: None
        return
    text = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn(), BarColumn(), TimeElapsedColumn(), text
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        row = bar.add_task(first_text, total=None)
        yield lambda fraction, text: bar.update(row, total=1, completed=fraction, description=text)
