"""A study that the first version of wsrp made from spreadsheets."""

import json

from support import cli
from support.sheets import as_csv, visits, workers


def test_it_goes_on_with_the_instance_that_it_began_with(grid, select, tmp_path):
    folder, db = tmp_path / "day", tmp_path / "s.db"
    folder.mkdir()
    (folder / "visits.csv").write_text(as_csv(visits({"workers_needed": "2"})))
    (folder / "workers.csv").write_text(as_csv(workers({}, {})))
    flags = "--db", db, "--grid", grid(engine="ssga"), "--max-evaluations", 100, "--jobs", 1

    # The first version gave no client and no weight, and kept no record of the code.
    first = tmp_path / "day.json"
    cli("convert", folder, "-o", first)
    data = json.loads(first.read_text())
    del data["weights"], data["visits"][0]["client"]
    first.write_text(json.dumps(data))
    cli("study", "run", first, *flags, "--runs", 1)
    assert "before it was changed" in cli("study", "run", folder, *flags).stderr
    select(db, "UPDATE runs SET code = NULL")

    resumed = cli("study", "run", folder, *flags, "--runs", 2)
    assert "1 stored; 1 to go" in resumed.stdout
    assert "goes on without: client, the weight part_staffed" in resumed.stderr

    (folder / "visits.csv").write_text(as_csv(visits({"duration": "50"})))
    assert "this version reads more of it" in cli("study", "run", folder, *flags).stderr
