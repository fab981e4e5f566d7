"""The agency's spreadsheets are the day `sized/b3.json`."""

import csv
import datetime as dt
import re

import numpy as np
import pytest

import wsrp
from support import data_folder
from support.sheets import as_csv, as_xlsx


def rows(name):
    return list(csv.reader((data_folder("agency") / f"{name}.csv").read_text().splitlines()))


def typed(cell):
    if re.fullmatch(r"\d\d:\d\d", cell):
        return dt.time.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell or None


def two_files(desk):
    folder = data_folder("agency")
    return desk.open(folder / "visits.csv", workers=folder / "workers.csv")


def folder(desk):
    return desk.open(data_folder("agency"))


def workbook(desk):
    sheets = {n.title(): [list(map(typed, row)) for row in rows(n)] for n in ("visits", "workers")}
    return desk.workbook(as_xlsx(sheets))


def continental_and_shouted(desk):
    def saved(name):
        changed = [[re.sub(r"(\d)\.(\d)", r"\1,\2", cell) for cell in row] for row in rows(name)]
        return as_csv([["Monday"], [], *changed], delimiter=";").encode("utf-16")

    shouted = saved("visits").decode("utf-16").replace("area-", "AREA ").replace("hoist", "Hoist ")
    return desk.read(shouted, saved("workers"))


@pytest.mark.parametrize("read", [two_files, folder, workbook, continental_and_shouted])
def test_every_plan_costs_what_it_does_on_the_json_day(desk, read):
    as_json = wsrp.read_instance(data_folder("sized") / "b3.json")
    expected = wsrp.Problem(as_json, weights={"part_staffed": 20_000})
    problem = wsrp.Problem(read(desk))
    assert [visit.id for visit in problem.slots] == [visit.id for visit in expected.slots]
    assert [worker.id for worker in problem.workers] == [worker.id for worker in expected.workers]
    # A plan's cost is a sum over these tables, so equal tables mean equal costs for every plan.
    for table, wanted in zip(problem.costs, expected.costs, strict=True):
        np.testing.assert_array_equal(table, wanted)
    plans = np.random.default_rng(0).integers(-1, problem.worker_count, (200, problem.slot_count))
    np.testing.assert_array_equal(problem.evaluate(plans), expected.evaluate(plans))
    assert desk.warnings == ""
