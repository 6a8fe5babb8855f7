#!/usr/bin/env python3
"""Fits the polynomial of ColorKCorrection.cs and prints its coefficients and errors.

usage: fit_color_kcorrection.py FOLDER

FOLDER holds kcorrect's template and filter files and the two reference tables that kcorrect 5 made from
SDSS galaxies. Above z = 0.3 those tables hold almost only red galaxies, so the best-fit spectra of the
2000 nearby ones are also moved out to z = 0.2-0.55; that ties the polynomial down for blue galaxies.
"""
import pathlib
import sys

import numpy as np
import pandas as pd
from astropy.io import ascii, fits
from numpy.typing import NDArray

Array = NDArray[np.float64]
AT_PIVOT: float = -2.5 * np.log10(1.1)
Z_ORDER: int = 4
COLOR_ORDER: int = 3
AB_COLOR_OFFSET: float = 0.002  # (g-r) in AB minus (g-r) in SDSS magnitudes


def terms(z: Array, color: Array) -> Array:
    return np.column_stack([(z - 0.1) * z**i * (color - 1) ** j for i in range(Z_ORDER) for j in range(COLOR_ORDER)])


def held(z: Array, color: Array) -> Array:
    """The colour, kept within the range that galaxies fill at each redshift."""
    return np.clip(color, 0.2, np.minimum(2.1, 1.15 + 2.5 * z))


def maggies(folder: pathlib.Path, band: str, coefficients: Array, z: float) -> Array:
    """Flux through one filter, up to a constant shared by all filters."""
    spectra = fits.getdata(folder / "kcorrect-default-v4.fits", "FLUX")[0]
    curve = ascii.read(folder / f"sdss_{band}0.dat", format="fixed_width")
    wave = spectra["wave"].astype(float) * (1 + z)
    response = np.interp(wave, curve["lambda"], curve["pass"], 0, 0) * np.gradient(wave)
    return coefficients @ (spectra["flux"] / (1 + z) @ (response * wave)) / np.sum(response / wave)


def main(folder: pathlib.Path) -> None:
    near = pd.read_csv(folder / "reference_2000_bandshift0.1.csv")
    far = pd.read_csv(folder / "reference_600_z0.3-0.5_maggies.csv")
    spectra = near[[f"coeff{i}" for i in range(1, 6)]].values
    pivot = maggies(folder, "r", spectra, 0.1)
    moved = []
    for z in np.arange(0.2, 0.551, 0.05):
        g, r = (maggies(folder, band, spectra, z) for band in "gr")
        moved.append([np.full(len(r), z), -2.5 * np.log10(g / r) - AB_COLOR_OFFSET, AT_PIVOT - 2.5 * np.log10(r / pivot)])
    sets = {
        "2000 galaxies": (1.0, [near.redshift, near.modelMag_g - near.extinction_g - near.modelMag_r + near.extinction_r, near.K01_r]),
        "600 at z = 0.3-0.5": (0.3, [far.redshift, -2.5 * np.log10(far.maggies_g / far.maggies_r) - AB_COLOR_OFFSET, far.K01_r]),
        "moved spectra": (0.15, np.hstack(moved)),
    }
    design, target = [], []
    for weight, columns in sets.values():
        z, color, k = np.array(columns)
        inside = color == held(z, color)
        design.append(weight * terms(z, color)[inside])
        target.append(weight * (k - AT_PIVOT)[inside])
    solution = np.linalg.lstsq(np.vstack(design), np.concatenate(target), rcond=None)[0]
    for row in solution.reshape(Z_ORDER, COLOR_ORDER):
        print(", ".join(f"{a:.5f}" for a in row) + ",")
    for name, (_, columns) in sets.items():
        z, color, k = np.array(columns)
        error = AT_PIVOT + terms(z, held(z, color)) @ solution - k
        print(f"{name}: rms {np.sqrt(np.nanmean(error**2)):.4f}, mean {np.nanmean(error):+.4f} mag; g-r from {np.nanpercentile(color, 0.5):.2f} to {np.nanpercentile(color, 99.5):.2f}")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
