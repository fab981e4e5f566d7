import zipfile

import pytest

import wsrp
from support import roads

GEONAMES = (
    "XX\t09901\tUnterdorf\tA\t1\t\t\t\t\t47.001\t9.002\t4\n"
    'XX\t09902\t"Ober" dorf\tA\t1\t\t\t\t\t47.02\t9.0\t4\n'
    "XX\t09902\tHöfle\tA\t1\t\t\t\t\t47.04\t9.0\t\n"
    "XX\tZZ1\tNewtown\tA\t1\t\t\t\t\t46.9\t9.0\t4\n"
    "XX\t5555\tHere\tA\t1\t\t\t\t\t47.1\t9.0\t4\n"
    "YY\t5555\tThere\tA\t1\t\t\t\t\t12.0\t9.0\t4\n"
)
ONS = """pcd,pcd2,pcds,dointr,doterm,lat,long
"ZZ1 2AB","ZZ1  2AB","ZZ1 2AB","198001","",52.95,-1.15
"ZZ1 2AD","ZZ1  2AD","ZZ1 2AD","198001","199606",52.952,-1.15
"ZZ1 9PO","ZZ1  9PO","ZZ1 9PO","198001","",99.999999,0.000000
"""


@pytest.fixture
def find(read, tmp_path):
    def find(address, table, encoding="utf-8", **options):
        (path := tmp_path / "codes.txt").write_text(table, encoding, newline="")
        day = read({"a": address}, modes=(), postcodes=path, **options)
        return (day.locations[0].lat, day.locations[0].lon), " ".join(day.warnings)

    return find


@pytest.mark.parametrize(
    ("address", "table", "point", "warning"),
    [
        ("ZZ1 2AB", ONS, (52.95, -1.15), "may be 250 m off"),
        ("4 Mill Lane, Newtown  zz12ab", ONS, (52.95, -1.15), "postcode's centre"),
        ("z z1 2 ab", ONS, (52.95, -1.15), "postcode's centre"),
        ("ZZ1 2AD", ONS, (52.952, -1.15), "no longer in use"),
        ("ZZ1 2AB", GEONAMES, (46.9, 9.0), "only its district"),
        ("Weg 3, 09901 Unterdorf", GEONAMES, (47.001, 9.002), "may be 2.2 km off"),
        ("9901", GEONAMES, (47.001, 9.002), "postcode's centre"),
        ("09902", GEONAMES, (47.03, 9.0), "postcode's centre"),
        ("09902 HOEFLE", GEONAMES, (47.04, 9.0), "postcode's centre"),
        ("9901", GEONAMES.replace("\n", "\t\n"), (47.001, 9.002), "postcode's centre"),
        ("9901", "zip,lat,lng\n9901.0,47.5,9.5\n", (47.5, 9.5), "postcode's centre"),
        ("5555 There", GEONAMES, (12.0, 9.0), "kilometres off"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_postcode_is_placed_with_a_warning(find, address, table, point, warning):
    found, said = find(address, table)
    assert found == point
    assert warning in said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_saved_by_a_spreadsheet_is_read(find, encoding):
    table = "Our area;;\r\n\r\nLongitude;Post code;Latitude\r\n-1,15;zz1 2ab;52,95\r\n;;\r\n"
    assert find("ZZ1 2AB", table, encoding)[0] == (52.95, -1.15)


def test_the_archive_is_read_as_it_was_downloaded(read, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "XX.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "words " * 1000)
        archive.writestr("XX.txt", GEONAMES)
    assert read({"a": "09901"}, modes=(), postcodes=path).locations[0].lat == 47.001


@pytest.mark.parametrize(
    ("address", "table", "error"),
    [
        ("ZZ1 9PO", ONS, "ZZ19PO, which the table does not place"),
        ("4 Mill Lane", ONS, "has no postcode"),
        ("5555", GEONAMES, "several places: 47.1.*; 12.0"),
        ("ZZ1 2AB", ONS + "a,a,ZZ2 1AA,,,north,1\n", "codes.txt: line 5: 'north' and '1' are not"),
        ("ZZ1 2AB", ONS + "a,a,ZZ2 1AA,,,52,95,-1,15\n", "line 5: has more cells"),
        ("ZZ1 2AB", "name,age\nAnn,80\n", "codes.txt: is not a table of postcodes"),
        ("ZZ1 2AB", "pcds,lat,long\n", "holds no postcode"),
    ],
    ids=lambda value: value[:12],
)
def test_faults_are_named(find, address, table, error):
    with pytest.raises(wsrp.InputError, match=error):
        find(address, table)


def test_many_postcodes_make_one_warning(read, tmp_path):
    rows = "".join(f"{1000 + n},{47 + n / 100},9\n" for n in range(8))
    (path := tmp_path / "codes.csv").write_text(f"postcode,lat,lon\n{rows}")
    day = read({f"c{n}": str(1000 + n) for n in range(8)}, postcodes=path)
    [warning] = day.warnings
    assert "8 places were placed at their postcodes' centres. Half may be 1.2 km off" in warning
    assert day.travel.minutes is None


def test_the_map_goes_before_the_table(find, tiny_map):
    assert find("Mühlweg 2, 9901", GEONAMES, map=tiny_map) == (roads.point(200, 20), "")
    assert find("Neuweg 2, 9901", GEONAMES, map=tiny_map)[0] == (47.001, 9.002)
