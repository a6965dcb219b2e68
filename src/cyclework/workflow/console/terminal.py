"""A build's progress in a terminal: one display, which stays below all else that is printed."""

import contextlib
import os
import sys
import threading

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.segment import Segment, Segments
from rich.table import Table
from rich.text import Text

from cyclework.workflow.console.forecast import Status
from cyclework.workflow.console.lines import clock, summary

_MOST_ROWS = 8
_END = b"\0end of the display\0\n"


class Terminal:
    """Steps are other processes, and would write into the display. So while it shows, standard
    error is a pipe, which they inherit, and whose lines are printed above the display."""

    def __init__(self, colour: bool) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        self._screen = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="replace")
        self._console = Console(file=self._screen, no_color=None if colour else True)
        self._live = Live(
            console=self._console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._live.start()
        self._console.show_cursor()  # or a run that is killed would leave it hidden
        self._streams = [fd for fd in (1, 2) if os.isatty(fd) and os.path.sameopenfile(fd, 2)]
        reading, self._writing = os.pipe()
        for stream in self._streams:
            os.dup2(self._writing, stream)
        self._relay = threading.Thread(target=self._print_lines, args=[reading], daemon=True)
        self._relay.start()

    def show(self, status: Status, seconds: float) -> None:
        # rich would ask the standard streams, which no longer lead to the terminal.
        columns, rows = os.get_terminal_size(self._screen.fileno())
        self._console.size = (columns or 80, rows or 24)
        bar = ProgressBar(1, status.share, complete_style="cyan", finished_style="cyan")
        head = Table.grid(padding=(0, 1), expand=True)
        head.add_column(no_wrap=True)
        head.add_column(ratio=1)
        head.add_column(no_wrap=True)
        head.add_row(clock(seconds).rjust(5), bar, Text(summary(status), "bold"))
        shown = status.running[: max(0, min(_MOST_ROWS, self._console.height - 4))]
        lines = [f"{clock(spent):>5} {name}" for name, spent in shown]
        if hidden := len(status.running) - len(shown):
            lines.append(f"      and {hidden} more")
        jobs = (Text(line, "dim", no_wrap=True, overflow="crop") for line in lines)
        self._live.update(Group(head, *jobs), refresh=True)

    def close(self) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        for stream in self._streams:
            os.dup2(self._screen.fileno(), stream)
        os.write(self._writing, _END)  # a process that outlives the build may keep the pipe open
        self._relay.join()
        os.close(self._writing)
        with contextlib.suppress(OSError), self._screen:
            self._live.stop()

    def _print_lines(self, reading: int) -> None:
        with os.fdopen(reading, "rb") as pipe:
            for line in pipe:
                if text := line.removesuffix(_END).decode(self._screen.encoding, "replace"):
                    unchanged = Segments([Segment(text.removesuffix("\n") + "\n")])
                    with contextlib.suppress(OSError):  # no step may wait on a closed terminal
                        self._console.print(unchanged, crop=False)
                if line.endswith(_END):
                    return
