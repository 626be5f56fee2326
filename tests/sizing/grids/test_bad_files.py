"""Files that are no grid, are damaged, or point at other files."""

import gc
import io
import zipfile

import h5py
import pytest

from sizing.readers.grids import is_grid
from tests.grids import dataset, hours, months, save_new, save_old, save_zip, write_grid


def windy(**axes):
    return dataset({"si10": 4}, months(), **axes)


@pytest.mark.filterwarnings("ignore:Cannot close a netcdf_file")
@pytest.mark.parametrize("save", [save_new, save_old])
@pytest.mark.parametrize("share", [0.05, 0.5, 0.99])
def test_cut_short(path, refused, save, share):
    whole = save(path, windy()).read_bytes()
    path.write_bytes(whole[: int(share * len(whole))])
    assert "damaged or incomplete" in refused(path)
    # SciPy warns when it drops a file that it could not finish opening.
    gc.collect(1)


def test_a_zip_that_is_cut_short(path, refused):
    path.write_bytes(save_zip(path, windy()).read_bytes()[:-30])
    assert "gridded file is damaged or incomplete" in refused(path)


def test_grib_is_told_what_to_order(path, refused):
    path.write_bytes(b"GRIB\0\0\x6c\x01")
    assert "Download it in the format NetCDF4" in refused(path)


def test_a_damaged_chunk(path, refused):
    with h5py.File(save_new(path, windy())) as file:
        start = file["si10"].id.get_chunk_info(0).byte_offset
    with path.open("r+b") as file:
        file.seek(start + 4)
        file.write(b"\xff" * 8)
    assert "damaged or incomplete" in refused(path)


def test_without_wind_the_variables_are_named(path, refused):
    said = refused(write_grid(path, {"u10": 3, "t2m": 290, "tp": 0}, hours()))
    assert "has no wind" in said
    assert "t2m, tp, u10." in said


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data.rename(latitude="y"), "not a grid of times"),
        (lambda data: data.assign_coords(latitude=[9e6, 8e6, 7e6]), "not a grid of times"),
        (lambda data: data.assign(si10=data.si10.isel(valid_time=0, drop=True)), "not a grid of"),
        (lambda data: data.assign_coords(valid_time=range(12)), "can't be read as dates"),
        (lambda data: data.expand_dims(number=range(10)), "10 values for each place and time"),
        (lambda data: data.assign(si10=data.si10.assign_attrs(units="K")), "not a unit of speed"),
    ],
)
def test_another_kind_of_netcdf(path, refused, change, words):
    change(windy()).to_netcdf(path, engine="h5netcdf")
    assert words in refused(path)


def test_the_files_of_a_zip_must_agree(path, refused):
    assert "different areas" in refused(save_zip(path, windy(), windy(latitudes=[1.0, 2.0])))
    other = windy()
    other.si10.attrs["units"] = "knots"
    assert "“si10” in different units" in refused(save_zip(path, windy(), other))


def test_a_rare_compression_is_named(path, refused):
    windy().to_netcdf(path, engine="h5netcdf", encoding={"si10": {"compression": "lzf"}})
    assert "“si10” uses a compression method that Windwell cannot read" in refused(path)


def link(file, other):
    file["u10"] = h5py.ExternalLink(other, "si10")


def link_in_a_group(file, other):
    file.create_group("more")["u10"] = h5py.ExternalLink(other, "si10")


def external_storage(file, other):
    file.create_dataset("u10", (12, 3, 4), "f4", external=[(other, 0, 576)])


def virtual(file, other):
    layout = h5py.VirtualLayout((12, 3, 4), "f4")
    layout[:] = h5py.VirtualSource(other, "si10", (12, 3, 4))
    file.create_virtual_dataset("u10", layout)


@pytest.mark.parametrize("point_at", [link, link_in_a_group, external_storage, virtual])
def test_a_file_never_leads_to_another(path, refused, point_at):
    other = save_new(path.with_name("other.nc"), windy())
    with h5py.File(save_new(path, windy()), "r+") as file:
        point_at(file, str(other))
    assert "keeps its values in other files" in refused(path)


def test_a_zip_of_a_folder_is_unpacked_under_names_of_our_own(path, read):
    member = save_new(path.with_name("member"), windy()).read_bytes()
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("era5/README.txt", "Ordered in May")
        archive.writestr("__MACOSX/era5/._data.nc", "resources")
        archive.writestr(zipfile.ZipInfo(f"{path.parent}/data.NC"), member)
        archive.writestr("padding.bin", bytes(300_000))
    assert read(path).mean_m_s() == 4
    assert not path.with_name("data.NC").exists()


def test_other_files_are_left_to_the_other_readers():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("era5.nc.csv", "valid_time,u10,v10")
    for file in (packed, io.BytesIO(b"CDF,speed\n"), io.BytesIO(b"PK\x03\x04"), io.BytesIO()):
        assert not is_grid(file)
        assert file.tell() == 0
