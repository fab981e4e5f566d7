import copy
import functools
import operator

import pytest

import wsrp
from support import cli


def changed(document, path, value):
    document = copy.deepcopy(document)
    functools.reduce(operator.getitem, path[:-1], document)[path[-1]] = value
    return document


def paths(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from paths(value[key], (*path, key))


def test_each_service_is_a_visit_and_synchronization_a_link(instance, save):
    day = wsrp.read_instance(save(instance, "any name.txt"))
    assert day.name == "any name"
    assert [(v.id, v.start, v.latest_start, v.duration, v.skills) for v in day.visits] == [
        ("p1-wash", 0, 5, 30, ("wash",)),
        ("p2-wash", 40, 48, 15, ("wash",)),
        ("p2-nurse", 40, 48, 20, ("nurse",)),
        ("p3-nurse", 100, 200, 20, ("nurse",)),
        ("p3-wash", 100, 200, 30, ("wash",)),
    ]
    assert {v.id: v.after for v in day.visits if v.after} == {
        "p2-nurse": wsrp.Link(visit="p2-wash", min_gap=0, max_gap=0, other_worker=True),
        "p3-wash": wsrp.Link(visit="p3-nurse", min_gap=30, max_gap=45, other_worker=True),
    }
    assert {(w.home, w.earliest_departure) for w in day.workers} == {("d", 0)}


def test_a_set_with_an_area_gives_longitude_first(instance, save):
    assert wsrp.read_instance(save(instance)).locations[2].lat == 46.1
    assert wsrp.read_instance(save(instance | {"area": [46, 13, 47, 14]})).locations[2].lat == 13.2


def test_the_depot_may_have_the_id_of_a_patient(instance, solution, save):
    day = wsrp.read_instance(save(changed(instance, ("central_offices", 0, "id"), "p2")))
    assert wsrp.score(day, wsrp.read_plan(save(solution, "s.json"), day)).total == pytest.approx(50)


def test_convert_keeps_everything(instance, save, tmp_path):
    path, own = save(instance), tmp_path / "own.json"
    assert cli("convert", path, own).returncode == 0
    assert '"wsrp-instance"' in own.read_text()
    assert wsrp.read_instance(own) == wsrp.read_instance(path)


def test_related_formats_are_refused_by_their_features(instance, save):
    instance["departing_points"] = instance.pop("central_offices")
    instance["caregivers"][1] |= {"working_shift": {"start": 0, "end": 600}, "lunch_break": True}
    instance["patients"][2] |= {"optional": True, "incompatible_caregivers": ["c1"]}
    result = cli("check", save(instance))
    assert result.returncode == 2
    message = " ".join(result.stderr.split())
    for feature in ("several depots (departing_points)", "shifts", "lunch", "optional", "incompat"):
        assert feature in message


SYNC = ("patients", 2, "synchronization")
NEEDS = ("patients", 2, "required_caregivers")


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        (("patients", 1, "time_window"), [50, 40], "time_window (patient 'p2'): the window ends"),
        (("patients", 1, "time_window"), [50], "time_window (patient 'p2'): must be two numbers"),
        (("patients", 1, "time_windw"), [1, 2], "Did you mean 'time_window'?"),
        (("patients", 1, "id"), "p1", "patients[1] (patient 'p1'): 'p1' is listed twice"),
        ((*SYNC, "distance"), [45, 30], "distance (patient 'p3'): is an impossible gap"),
        ((*SYNC, "distance"), None, "distance (patient 'p3'): is missing"),
        ((*SYNC, "type"), "simultaneous", "contradicts 'simultaneous'"),
        ((*SYNC, "type"), "independent", "'independent' is not read"),
        (NEEDS, [{"service": "wash"}], "can link two services, not 1"),
        ((*NEEDS, 0, "service"), "wash", "'wash' is listed twice"),
        ((*NEEDS, 0, "service"), "nurs", "there is no service 'nurs'. Did you mean 'nurse'?"),
        ((*NEEDS, 0, "duration"), 0, "needs a duration above 0"),
        (("caregivers", 0, "abilities"), ["wsh"], "(caregiver 'c1'): there is no service 'wsh'"),
        (("caregivers", 1, "id"), "c1", "caregivers[1] (caregiver 'c1'): 'c1' is used twice"),
        (("central_offices",), [{"id": "a"}, {"id": "b"}], "Several depots are not read"),
        (("distances",), [[0, 1], [1, 0]], "distances: has 2 rows for 4 locations"),
        (("distances", 2, 1), float("nan"), "distances[2][1]: must be a number"),
        (("distances", 0, 0), 4, "distances[0][0]: is the way from the depot to itself"),
    ],
)
def test_a_fault_is_named_in_the_file_s_own_terms(instance, save, path, value, expected):
    with pytest.raises(wsrp.InputError) as caught:
        wsrp.read_instance(save(changed(instance, path, value)))
    assert expected in str(caught.value)
    assert caught.value.file.endswith("day.json")


@pytest.mark.parametrize("value", [None, "", "x", -1, True, [], {}, [[]], 1e400])
def test_no_wrong_value_gets_past_as_a_crash(instance, solution, save, value):
    day = wsrp.read_instance(save(instance))
    read_solution = functools.partial(wsrp.read_plan, instance=day, warn=print)
    for document, read in (instance, wsrp.read_instance), (solution, read_solution):
        places, refused = list(paths(document)), 0
        for path in places:
            try:
                read(save(changed(document, path, value)))
            except wsrp.InputError:
                refused += 1
        assert refused > len(places) / 2
