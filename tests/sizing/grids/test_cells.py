"""Finding a point's cell, and reading many cells in one pass."""

import mmap

import h5py
import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.readers.grids import Cell, cells, open_grid
from tests.grids import dataset, hours, months, save_new, save_old, write_grid

pytestmark = pytest.mark.usefixtures("grids_in_process")


@pytest.mark.parametrize(
    ("longitudes", "east", "centre", "speed", "edges"),
    [
        ([343, 343.25, 343.5], -16.8, -16.75, 2, (-17.125, -16.375)),
        ([-17, -16.75, -16.5], 343.2, -16.75, 2, (-17.125, -16.375)),
        ([-0.25, 0, 0.25], -0.1, 0, 2, (-0.375, 0.375)),
        ([0, 0.25, 359.75], -0.2, -0.25, 3, (-0.375, 0.375)),
        ([179.75, 180, 180.25], -179.8, -179.75, 3, (179.625, -179.625)),
        ([-180, -179.75, 179.75], 179.9, -180, 1, (179.625, -179.625)),
        ([0, 120, 240], -50, 0, 1, (-180, 180)),
    ],
)
@pytest.mark.parametrize("latitudes", [(15, 14.75), (14.75, 15)])
def test_either_convention(path, longitudes, east, centre, speed, edges, latitudes):
    def speeds(time, north, _):
        return np.arange(1, 4) + 10 * (north == 15)

    with open_grid(write_grid(path, {"si10": speeds}, months(), latitudes, longitudes)) as grid:
        cell, bounds = grid.cell_of(14.8, east), grid.area.bounds
        assert (cell, grid.read(cell).mean_m_s()) == (Cell(14.75, centre), speed)
        assert grid.cell_of(14.875, east) == cell
    assert bounds == (14.625, 15.125, *edges)
    assert bounds.holds(14.8, east)
    assert not bounds.holds(15.2, east)
    assert bounds.holds(14.8, 90) == (edges == (-180, 180))


def test_single_precision_does_not_show_in_a_cell(path, read):
    save_old(path, dataset({"si10": 4}, months(), [-6.1, -6.2], [215.1, 215.2]))
    record = read(path, -6.12, -144.88)
    assert (record.latitude_deg, record.longitude_deg) == (-6.1, -144.9)


@pytest.mark.parametrize("point", [(-5.87, 36), (-6.63, 36), (-6, 35.37), (-6, 36.38), (6, -144)])
def test_a_point_outside_is_named(path, refused, point):
    assert refused(write_grid(path, {"si10": 4}, months()), *point) == (
        f"The point {point[0]}, {point[1]} is outside the grid, which covers latitudes -6.625 to "
        "-5.875 and longitudes 35.375 to 36.375."
    )


def numbered(time, north, east):
    return np.where((north == 0) & (east == 0), np.nan, time / 10 + north + east / 100)


def six_by_eight():
    return dataset({"si10": numbered}, hours(), np.arange(6.0), np.arange(8.0))


@pytest.mark.parametrize("chunks", [(48, 6, 8), (5, 4, 3), (48, 1, 1), None])
def test_many_cells_each_get_their_own_values(path, monkeypatch, chunks):
    monkeypatch.setattr(cells, "SLAB_BYTES", 700)
    save_new(path, six_by_eight(), chunks) if chunks else save_old(path, six_by_eight())
    asked = [Cell(5, 7), Cell(0, 0), Cell(1, 6), Cell(5, 7), Cell(4, 0), Cell(1, 7)]
    with open_grid(path) as grid:
        grid.expect(asked)
        with pytest.raises(InputError, match="empty"):
            grid.read(asked.pop(1))
        found = {cell: grid.read(cell) for cell in (*asked, Cell(3, 3))}
    for cell, record in found.items():
        expected = numbered(np.arange(48), *cell)
        assert record.lowest().speed_m_s == pytest.approx(expected, abs=1e-3)


def test_each_chunk_is_read_once_and_only_if_it_is_needed(path, monkeypatch):
    save_new(path, six_by_eight(), (12, 3, 4))
    touched, get = np.zeros((4, 2, 2), int), h5py.Dataset.__getitem__

    def counting(self, key, **options):
        if self.name == "/si10":
            mask = np.zeros(self.shape, bool)
            mask[key] = True
            touched[:] += mask.reshape(4, 12, 2, 3, 2, 4).any(axis=(1, 3, 5))
        return get(self, key, **options)

    monkeypatch.setattr(h5py.Dataset, "__getitem__", counting)
    with open_grid(path) as grid:
        grid.expect(asked := [Cell(0, 1), Cell(2, 3), Cell(1, 1), Cell(5, 7), Cell(3, 4)])
        for cell in asked:
            grid.read(cell)
    assert touched.tolist() == [[[1, 0], [0, 1]]] * 4


def test_an_older_file_is_let_go_of_after_each_slab(path, monkeypatch):
    monkeypatch.setattr(cells, "SLAB_BYTES", 12 * 6 * 8 * 2)
    maps, mapping = [], mmap.mmap

    def keeping(*arguments, **options):
        maps.append(mapping(*arguments, **options))
        return maps[-1]

    with open_grid(save_old(path, six_by_eight())) as grid:
        monkeypatch.setattr(mmap, "mmap", keeping)
        grid.read(Cell(1, 1))
    assert len(maps) >= 48 / 12
    assert all(found.closed for found in maps)
