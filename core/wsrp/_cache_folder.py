"""Where work is kept from one run to the next."""

import functools
import os
import tempfile
from pathlib import Path


@functools.cache
def cache_folder() -> Path | None:
    """The writable cache folder; or None, and then every process does the work for itself."""
    import platformdirs  # here, so that listings and help start without it

    folder = Path(os.environ.get("WSRP_CACHE_DIR") or platformdirs.user_cache_dir("wsrp"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
