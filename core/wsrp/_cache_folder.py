"""Where work is kept from one run to the next."""

import functools
import os
import tempfile
from pathlib import Path


def named_cache_folder() -> Path:
    """The cache folder, which may be missing or read-only."""
    import platformdirs  # here, so that listings and help start without it

    return Path(os.environ.get("WSRP_CACHE_DIR") or platformdirs.user_cache_dir("wsrp"))


@functools.cache
def cache_folder() -> Path | None:
    """The writable cache folder; or None, and then every process does the work for itself."""
    folder = named_cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
