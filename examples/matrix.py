#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Adds up a numpy matrix in three ways. Each row fills one page of the device."""
import mmap
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np


def counter(device: Path, name: str) -> int:
    return int(Path("/sys/class/pagelab", device.name, "stats", name).read_text())


def measure(device: Path, way: str, add_up: Callable[[], float]) -> None:
    before = counter(device, "misses")
    total = add_up()
    print(f"{way}: sum {total:g}, {counter(device, 'misses') - before} misses")


def main(device: Path) -> None:
    # The array uses the device's pages themselves, and is not a copy of them.
    shape = (device.stat().st_size // mmap.PAGESIZE, mmap.PAGESIZE // 8)
    matrix = np.memmap(device, dtype=np.float64, mode="r", shape=shape)
    print(f"{shape[0]} rows of {shape[1]} numbers")

    measure(device, "by rows", lambda: float(sum(row.sum() for row in matrix)))
    measure(device, "by columns", lambda: float(sum(column.sum() for column in matrix.T)))
    # This also gives the sum of each column, but numpy reads in the order of memory.
    measure(device, "sum(axis=0)", lambda: float(matrix.sum(axis=0).sum()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} /dev/pagelabN")
    try:
        main(Path(sys.argv[1]))
    except (OSError, ValueError) as error:
        sys.exit(f"{sys.argv[0]}: cannot use {sys.argv[1]}: {error}")
