"""Writes a grid of squares with a random log-conductivity, the cell array log_k, as legacy VTK."""

import argparse
import math
import random
from pathlib import Path

COLUMNS, ROWS = 120, 60
SIDE = 4.0  # of a square, in m
MEAN = math.log(10)  # of log_k, with the conductivity in m a day
DEVIATION = 1.0
LENGTHS = 30.0, 12.0  # in x and y, over which the correlation falls to 1/e
WAVES = 400


def random_wave(generator: random.Random) -> tuple[float, float, float]:
    """Wave numbers in x and y, from the spectrum of a Gaussian covariance, and a phase."""
    size = 2 * math.sqrt(-math.log(1 - generator.random()))
    direction, phase = (2 * math.pi * generator.random() for _ in range(2))
    return size * math.cos(direction) / LENGTHS[0], size * math.sin(direction) / LENGTHS[1], phase


def log_conductivity(waves: list[tuple[float, float, float]], x: float, y: float) -> float:
    total = sum(math.cos(kx * x + ky * y + phase) for kx, ky, phase in waves)
    return MEAN + DEVIATION * math.sqrt(2 / len(waves)) * total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    generator = random.Random(arguments.seed)
    waves = [random_wave(generator) for _ in range(WAVES)]
    lines = [
        "# vtk DataFile Version 3.0",
        f"A rough aquifer, from make_aquifer.py with seed {arguments.seed}",
        "ASCII",
        "DATASET STRUCTURED_POINTS",
        f"DIMENSIONS {COLUMNS + 1} {ROWS + 1} 1",
        f"ORIGIN 0 {-SIDE * ROWS / 2:g} 0",
        f"SPACING {SIDE:g} {SIDE:g} 1",
        f"CELL_DATA {COLUMNS * ROWS}",
        "SCALARS log_k double",
        "LOOKUP_TABLE default",
    ]
    for j in range(ROWS):
        y = SIDE * (j + 0.5 - ROWS / 2)
        row = (log_conductivity(waves, SIDE * (i + 0.5), y) for i in range(COLUMNS))
        lines.append(" ".join(f"{value:.2f}" for value in row))
    arguments.file.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
