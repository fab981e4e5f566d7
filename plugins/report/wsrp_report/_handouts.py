"""An archive of files to send to each worker, which tell them nothing of anyone else's visits."""

import io
import re
import zipfile

import wsrp
from wsrp_report._calendar import own_calendar
from wsrp_report._page import own_pages
from wsrp_report._recognising import ZIP_COMMENT
from wsrp_report._rounds import Rota
from wsrp_report._words import unique_name

LONGEST_NAME = 60

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*.\x00-\x1f]|^ | $')
_DEVICES_ON_WINDOWS = {"con", "prn", "aux", "nul"} | {
    f"{port}{number}" for port in ("com", "lpt") for number in range(10)
}


def handouts(score: wsrp.Score) -> bytes:
    """Workers without visits get files too, which replace any that they were sent before."""
    rota, content = Rota(score), io.BytesIO()
    taken = set(_DEVICES_ON_WINDOWS)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = ZIP_COMMENT
        for worker, page in own_pages(rota):
            name = unique_name(worker.label, taken, _NOT_IN_FILE_NAMES, LONGEST_NAME)
            archive.writestr(f"{name}.html", page)
            if rota.instance.first_date:
                archive.writestr(f"{name}.ics", own_calendar(rota, worker))
    return content.getvalue()
