#!/usr/bin/python3
"""Prints the flux error of the paper's theorem for a solution.vtu of poisson.prm.

The patch of an inner edge is the two triangles between it and the sites of its cells. On it, the
difference quotient along the edge is compared in L2 with the exact derivative in that direction.
"""

import sys

import meshio
import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import scipy.special
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]


def exact_gradient(points: Reals) -> Reals:
    x, y = np.pi * points.T
    return np.pi * np.column_stack([np.cos(x) * np.sin(y), np.sin(x) * np.cos(y)])


def inner_edges(cells: list[list[int]]) -> Indices:
    """A row for each: its two vertices, then its two cells."""
    owner = {
        (first, second): index
        for index, cell in enumerate(cells)
        for first, second in zip(cell, cell[1:] + cell[:1])
    }
    return np.array(
        [(a, b, k, owner[b, a]) for (a, b), k in owner.items() if a < b and (b, a) in owner]
    )


def voronoi_sites(points: Reals, edges: Indices, n_cells: int) -> Reals:
    """The sites of two neighbours mirror each other in their common edge."""
    start = points[edges[:, 0]]
    along = points[edges[:, 1]] - start
    across = along[:, ::-1] * [-1, 1]
    rows = np.repeat(np.arange(len(edges)), 4)
    columns = (2 * edges[:, [2, 2, 3, 3]] + [0, 1, 0, 1]).ravel()
    matrix = scipy.sparse.vstack(
        [
            scipy.sparse.csr_matrix(
                (np.hstack(pair).ravel(), (rows, columns)), (len(edges), 2 * n_cells)
            )
            for pair in ((along, -along), (across, across))
        ]
    )
    target = np.concatenate([np.zeros(len(edges)), 2 * np.sum(across * start, axis=1)])
    sites: Reals = scipy.sparse.linalg.spsolve((matrix.T @ matrix).tocsc(), matrix.T @ target)
    if np.abs(matrix @ sites - target).max() > 1e-6 * np.square(along).max():
        sys.exit("The mesh is no Voronoi diagram.")
    return sites.reshape(-1, 2)


def flux_error(file: str) -> float:
    mesh = meshio.read(file)
    points, values = mesh.points[:, :2], mesh.point_data["u"].ravel()
    cells = [cell for block in mesh.cells for cell in block.data.tolist()]
    edges = inner_edges(cells)
    sites = voronoi_sites(points, edges, len(cells))

    start = points[edges[:, 0]]
    along = points[edges[:, 1]] - start
    rise = values[edges[:, 1]] - values[edges[:, 0]]
    square_length = np.sum(along**2, axis=1)
    nodes, weights = scipy.special.roots_legendre(4)
    rule = list(zip((nodes + 1) / 2, weights / 2))
    total = 0.0
    for side in (2, 3):
        to_site = sites[edges[:, side]] - start
        twice_area = np.abs(along[:, 0] * to_site[:, 1] - along[:, 1] * to_site[:, 0])
        # The Gauss rule of a square, of which one side is collapsed into the site.
        for s, weight_s in rule:
            for t, weight_t in rule:
                gradient = exact_gradient(start + s * to_site + (1 - s) * t * along)
                square_error = (np.sum(gradient * along, axis=1) - rise) ** 2 / square_length
                total += weight_s * weight_t * (1 - s) * np.sum(twice_area * square_error)
    return float(np.sqrt(total))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: flux_error.py solution.vtu")
    print(flux_error(sys.argv[1]))
