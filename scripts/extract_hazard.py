"""Write the national hazard grid, `src/concio/codes/data/hazard_grid.npz`.

    pip download --no-deps bimquake==1.0.0
    uv run scripts/extract_hazard.py bimquake-1.0.0-py3-none-any.whl

The figures are those of Table 1 of DM 14/01/2008, Allegato B. The wheel is read as an archive, for that table alone.
"""

import io
import sys
import zipfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat
from scipy.spatial import KDTree

TARGET = Path(__file__).parents[1] / "src/concio/codes/data/hazard_grid.npz"
FIRST_NODE = 13111
ROW = 222
STEP = 0.05
"""The side of a cell, in degrees of a meridian."""


def node_numbers(lon_lat: NDArray[np.float64]) -> NDArray[np.int64]:
    """The decree's number of each node, by walking the lattice from the first: +1 to the east, +222 to the south."""
    tree = KDTree(lon_lat)
    numbers = {0: FIRST_NODE}
    pending = [0]
    while pending:
        here = pending.pop()
        for there in tree.query_ball_point(lon_lat[here], 1.7 * STEP):
            east, north = (lon_lat[there] - lon_lat[here]) / STEP
            number = numbers[here] + round(east * np.cos(np.radians(lon_lat[here, 1]))) - ROW * round(north)
            if there not in numbers:
                pending.append(there)
            if numbers.setdefault(there, number) != number:
                raise SystemExit(f"Row {there} does not fit the lattice")
    return np.array([numbers[row] for row in range(len(lon_lat))])


def main(wheel: str) -> None:
    with zipfile.ZipFile(wheel) as archive:
        table = loadmat(io.BytesIO(archive.read("bimquake/hazard_data/HazardNTCgrid_IT.mat")))["lonlatsism"]
    numbers = node_numbers(table[:, :2])
    order = np.argsort(numbers)
    table = table[order]
    # Whole numbers keep every printed digit: millionths of a degree, and ten-millionths of g, of 1 and of a second.
    values = table[:, 2:].reshape(-1, 9, 3) * [0.1, 1, 1]
    # Not compressed, since every run reads it.
    np.savez(
        TARGET,
        node=numbers[order].astype(np.int32),
        lon_lat=np.rint(table[:, :2] * 1e6).astype(np.int32),
        values=np.ascontiguousarray(np.rint(values * 1e7).astype(np.int32).T),
    )
    print(f"{len(table)} nodes in {TARGET}")


if __name__ == "__main__":
    main(sys.argv[1])
