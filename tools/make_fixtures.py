#!/usr/bin/env python3
"""Writes the reference files in tests/data/reference with independent software: astropy (wcslib) and fpack (CFITSIO).

usage: make_fixtures.py FOLDER
"""
import csv
import json
import pathlib
import subprocess
import sys

import numpy as np
from astropy import constants, units
from astropy.coordinates import SkyCoord
from astropy.cosmology import LambdaCDM
from astropy.io import ascii, fits
from astropy.table import MaskedColumn, Table
from astropy.wcs import WCS

RNG: np.random.Generator = np.random.default_rng(1)


def wcs_cases(folder: pathlib.Path) -> None:
    """Headers, each with ICRS positions and the pixels where wcslib puts them."""
    scale = 6 / 3600
    linear = [
        {"CDELT1": -scale, "CDELT2": scale},
        {"CDELT1": -scale, "CDELT2": 1.3 * scale, "CROTA2": 33.0},
        {"CD1_1": -0.9 * scale, "CD1_2": 0.3 * scale, "CD2_1": 0.4 * scale, "CD2_2": scale},
        {"CDELT1": -6.0, "CDELT2": 7.0, "PC1_2": 0.2, "PC2_1": -0.1, "CUNIT1": "arcsec", "CUNIT2": "arcsec"},
    ]
    cases = []
    for number in range(96):
        projection = ["TAN", "SIN", "CAR", "ZEA", "ARC", "SFL"][number % 6]
        header = dict(linear[number // 6 % 4])
        names = ["GLON-", "GLAT-"] if number % 5 == 3 else ["RA---", "DEC--"]
        centre = [float(RNG.uniform(0, 360)), [0.0, 37.0, -52.0, 88.0, -3.0, 90.0, 12.0][number % 7]]
        if number // 24 == 1:
            names, centre = names[::-1], centre[::-1]
            if "CROTA2" in header:
                header["CROTA1"] = header.pop("CROTA2")
        if number // 24 == 2 and abs(centre[1]) < 60:
            header["LONPOLE"] = 160.0 if centre[1] < 0 or projection not in ("CAR", "SFL") else 20.0
        if number // 24 == 3 and projection in ("CAR", "SFL"):
            header["LATPOLE"] = -90.0
        for axis in (1, 2):
            factor = 3600 if "CUNIT1" in header else 1
            header.update({f"CTYPE{axis}": names[axis - 1] + projection, f"CRVAL{axis}": centre[axis - 1] * factor, f"CRPIX{axis}": float(RNG.uniform(-3000, 3000))})
        wcs = WCS(fits.Header(header))
        x, y = RNG.uniform(0, 500, (2, 3))
        world = wcs.wcs_pix2world(x, y, 0)
        sky = SkyCoord(world[wcs.wcs.lng], world[wcs.wcs.lat], unit="deg", frame="galactic" if "GLON-" in names else "icrs").icrs
        cases.append({"Header": header, "Points": np.column_stack([sky.ra.deg, sky.dec.deg, x, y]).tolist()})
    (folder / "wcs.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


def compressed_images(folder: pathlib.Path) -> None:
    """Pairs of NAME.fz and NAME.fits, the second as CFITSIO restores it."""
    floats = RNG.normal(0, 0.01, (22, 37)).astype(np.float32)
    floats[3, 4], floats[5, 6], floats[9] = np.nan, 0, 0.25
    wide = RNG.normal(0, 0.01, (1, 10400)).astype(np.float32)
    cases = {
        "rice-dither2-tiles": (floats, "-r -qz5 4 -t 16,8"),
        "rice-no-dither": (floats, "-r -q0 4"),
        "rice-long-row": (wide, "-r -q9999 4"),
        "rice-double": (floats.astype(float), "-r -q7 16"),
        "gzip1-quantised": (floats, "-g1 -q3 4"),
        "gzip2-quantised": (floats, "-g2 -q3 4 -w"),
        "gzip2-lossless": (floats, "-g2 -q 0"),
        "gzip1-lossless-double": (floats.astype(float), "-g1 -q 0"),
        "rice-byte": (RNG.integers(0, 256, (22, 37)).astype(np.uint8), "-r"),
        "rice-unsigned-short": (RNG.integers(0, 65536, (22, 37)).astype(np.uint16), "-r"),
        "rice-int": (RNG.integers(-2**31, 2**31, (22, 37)).astype(np.int32), "-r"),
        "gzip2-short": (RNG.integers(-99, 99, (22, 37)).astype(np.int16), "-g2"),
    }
    for name, (data, options) in cases.items():
        plain, packed = folder / f"{name}.fits", folder / f"{name}.fz"
        fits.writeto(plain, data, overwrite=True)
        packed.write_bytes(subprocess.check_output(["fpack", *options.split(), "-S", plain]))
        if "-t" in options:  # funpack 4.2 scrambles the rows of these tiles; astropy restores all but the NaN.
            fits.writeto(plain, np.where(np.isnan(data), data, fits.getdata(packed)), overwrite=True)
        else:
            plain.write_bytes(subprocess.check_output(["funpack", "-S", packed]))


def tables(folder: pathlib.Path) -> None:
    """The six galaxies of inputs/catalogs-expected.csv, and a seventh with no redshift, in more formats."""
    table = Table.read(folder.parent / "inputs" / "catalogs-expected.csv")
    table.rename_columns(["MagnitudeR", "Redshift"], ["dered_r", "z"])
    table.add_row([1, 10.0, 0.1, 19.0, 0.0])
    table["z"] = MaskedColumn(table["z"], mask=[False] * 6 + [True])
    table["note"] = ["a b", "c", "d", "e", "f", "g", "h"]
    table.write(folder / "table.ipac", format="ipac", overwrite=True)
    table.write(folder / "table-fixed-width.txt", format="ascii.fixed_width", overwrite=True)
    table.write(folder / "table-two-line.txt", format="ascii.fixed_width_two_line", fill_values=[(ascii.masked, "null")], exclude_names=["note"], overwrite=True)
    table["note"] = table["note"].astype(object)
    for form in ("binary", "binary2"):
        table.write(folder / f"table-{form}.vot", format="votable", tabledata_format=form, overwrite=True)
    del table["note"]
    table["Ra"], table["Dec"] = np.radians(table["Ra"]) * units.rad, np.radians(table["Dec"]) * units.rad
    table.write(folder / "table-radians.ecsv", overwrite=True)
    table["ObjId"] = table["ObjId"].astype(np.uint64)
    table["extinction"] = np.tile([0.5, 0.4, 0.25, 0.2, 0.1], (7, 1))
    table["modelMag"] = np.array(table["dered_r"])[:, None] + [2, 0.8, 0, -0.4, -0.6] + table["extinction"]
    del table["dered_r"]
    table.write(folder / "table-arrays.fits", overwrite=True)


def cosmology(folder: pathlib.Path) -> None:
    with open(folder / "cosmology.csv", "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["H0", "OmegaM", "OmegaLambda", "z", "DistanceMpc", "VolumeMpc3", "LsunPerJy350At25K"])
        for h0, matter, dark in [(73, 0.25, 0.75), (67.7, 0.31, 0.69), (70, 0.3, 0.0), (70, 0.5, 0.8)]:
            for z in (0.03, 0.45, 3.0):
                model = LambdaCDM(h0, matter, dark)
                frequency = (constants.c / (350 * units.um)).to(units.Hz)
                x = (constants.h * frequency / (constants.k_B * 25 * units.K)).decompose().value
                k = (1 + z) ** -4.5 * np.expm1(x * (1 + z)) / np.expm1(x)
                luminosity = 4 * np.pi * model.luminosity_distance(z) ** 2 * units.Jy * k * frequency / (1 + z)
                writer.writerow([h0, matter, dark, z, model.luminosity_distance(z).value, model.comoving_volume(z).value, luminosity.to_value(units.L_sun)])


if __name__ == "__main__":
    target = pathlib.Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    for write in (wcs_cases, compressed_images, tables, cosmology):
        write(target)
