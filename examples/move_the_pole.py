"""Moves the pole of a map in a NetCDF file, and writes it back on the same grid.

pip install xarray netCDF4
python examples/move_the_pole.py in.nc out.nc tas 40 -170

The point at that latitude and longitude becomes the north pole. The map must cover the globe.
"""

import sys

import xarray
from wigner_rs import Layout, Rotation, SphereGrid


def main(source: str, target: str, variable: str, latitude: str, longitude: str) -> None:
    field = xarray.load_dataset(source)[variable]
    maps = field.transpose(..., "lat", "lon")
    grid = SphereGrid.from_lat_lon(maps.lat, maps.lon)
    # Every kind of grid with these rings holds this degree, but Driscoll and Healy's.
    layout = Layout.healpy(min(maps.lat.size - 2, (maps.lon.size - 2) // 2))
    to_the_pole = Rotation.from_euler(0, float(latitude) - 90, -float(longitude), degrees=True)
    moved = grid.synthesis(layout, layout.rotate(grid.analysis(layout, maps), to_the_pole))
    maps.copy(data=moved).transpose(*field.dims).to_netcdf(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
