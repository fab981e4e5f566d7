import contextlib
import io
import subprocess
import sys

from wsrp._cli.app import main


def cli(*arguments):
    """Run `wsrp` in this process, which is quick and sees temporary plugins."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    code = 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as exit:
            code = exit.code or 0
    texts = (stream.buffer.getvalue().decode() for stream in (out, err))
    return subprocess.CompletedProcess(arguments, code, *texts)


def run_wsrp(*arguments, **options):
    """Run `wsrp` in a new process."""
    command = [sys.executable, "-m", "wsrp", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
