"""Writes 160 x 80 squares on (-1, 1) x (0, 1), with the inner vertices moved at random, as OFF."""

import argparse
import random
from pathlib import Path

ROWS = 80
COLUMNS = 2 * ROWS
LARGEST_SHIFT = 0.3  # in each direction, as a share of a square's side


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file

    generator = random.Random(1)
    lines = ["OFF", f"{(ROWS + 1) * (COLUMNS + 1)} {ROWS * COLUMNS} 0"]
    for j in range(ROWS + 1):
        for i in range(COLUMNS + 1):
            reach = LARGEST_SHIFT if 0 < i < COLUMNS and 0 < j < ROWS else 0
            x, y = (k + generator.uniform(-reach, reach) for k in (i, j))
            lines.append(f"{x / ROWS - 1!r} {y / ROWS!r} 0")
    for j in range(ROWS):
        for i in range(COLUMNS):
            below = j * (COLUMNS + 1) + i
            above = below + COLUMNS + 1
            lines.append(f"4 {below} {below + 1} {above + 1} {above}")
    file.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
