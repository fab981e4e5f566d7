"""Its arguments are the most cells, bytes of memory and seconds that a workbook may take."""

import contextlib
import io
import pickle
import sys
import zipfile
from collections.abc import Iterator

from .grid import Grid, Marks, Refusal, Rows

MOST_UNPACKED_BYTES = 400_000_000


def _grids(content: bytes, most_cells: int) -> Iterator[Grid]:
    if not content.startswith(b"PK"):
        from .xls import read_xls

        return read_xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = archive.namelist()
    if any(name.endswith(".iwa") or name == "Index.zip" for name in names):
        raise Refusal("numbers")
    if "xl/workbook.bin" in names:
        raise Refusal("binary")
    parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
        raise Refusal("large")
    if "content.xml" in names or "encrypted-package" in names:
        from .ods import read_ods

        return read_ods(archive, most_cells)
    from .xlsx import read_xlsx

    return read_xlsx(archive, parts, most_cells)


def _sheets(content: bytes, most_cells: int) -> list[tuple[str, Rows, Marks]]:
    sheets, cells = [], 0
    for grid in _grids(content, most_cells):
        sheets.append((grid.name, grid.unmerged(), grid.marks))
        cells += sum(map(len, grid.rows.values()))
        if cells > 2 * most_cells:
            raise Refusal("large")
    return sheets


def _limit(memory: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: memory}
        for kind, most in limits.items():
            with contextlib.suppress(ValueError, OSError):  # a lower limit already holds
                resource.setrlimit(kind, (most, most))


def main(most_cells: int, memory: int, seconds: int) -> None:
    _limit(memory, seconds)
    try:
        answer = pickle.dumps(_sheets(sys.stdin.buffer.read(), most_cells))
    except ImportError:
        raise
    except Refusal as refusal:
        answer = pickle.dumps((refusal.args[0], ""))
    except MemoryError:
        answer = pickle.dumps(("large", ""))
    except BaseException as error:  # a panic in Rust is no Exception
        answer = pickle.dumps(("damaged", f"{type(error).__name__}: {error}"))
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
