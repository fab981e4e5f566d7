import pytest

import wsrp
from support import cli
from support.rotas import carers

WORKERS = "id,lat,lon,hourly_cost\nnear,51.45,-2.58,12\nfar,51.52,-2.58,12\n"


class Office:
    """A folder of sheets, and a rota that commands write and read again."""

    def __init__(self, folder):
        self.folder, self.sheets, self.path = folder, folder / "sheets", folder / "rota.xlsx"
        self.sheets.mkdir()
        self.write("workers", WORKERS)

    def write(self, name, text):
        (self.sheets / f"{name}.csv").write_text(text)

    def visits(self, headings, *rows):
        """All at one place, which is the home of `near`."""
        self.write("visits", f"lat,lon,{headings}\n" + "".join(f"51.45,-2.58,{r}\n" for r in rows))

    def solve(self, *flags):
        quick = "--max-evaluations", 3000, "--seed", 1, "--jobs", 1
        return self.run("solve", self.sheets, "-o", self.path, *quick, *flags)

    def again(self, *flags):
        return self.solve("--from", self.path, *flags)

    def tell(self, *flags):
        return self.run("events", self.sheets, self.path, "-o", self.path, *flags)

    def run(self, *arguments):
        """Lines are joined, since a terminal wraps them anywhere."""
        ran = cli(*arguments)
        ran.said = " ".join(f"{ran.stdout} {ran.stderr}".split())
        return ran

    def rota(self, **options):
        instance = wsrp.read_instance(self.sheets, warn=lambda message: None, **options)
        return wsrp.Rota(instance, wsrp.read_plan(self.path, instance, warn=pytest.fail))

    def carers(self, **options):
        return carers(self.rota(**options))


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.fixture
def week(office):
    """Eve at 08:00 and Tom at 10:00, from Monday to Friday."""
    office.visits(
        "id,client,days,start,duration", "e,Eve,Mon-Fri,08:00,30", "t,Tom,Mon-Fri,10:00,30"
    )
    return office
