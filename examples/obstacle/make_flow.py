"""Meshes channel.geo and appends the potential flow through it, which gives channel.msh.

It stands in for a flow solver, and needs Gmsh, meshio and SciPy.
"""

import subprocess
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve


def potential_flow(mesh: meshio.Mesh) -> NDArray[np.float64]:
    """The flow that enters with speed 1, as the gradient of a linear finite element function."""
    points = mesh.points[:, :2]
    triangles = mesh.cells_dict["triangle"]
    sides = points[np.roll(triangles, 1, axis=1)] - points[np.roll(triangles, -1, axis=1)]
    area = (sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
    gradients = sides[:, :, ::-1] * [-1, 1] / (2 * area[:, None, None])

    local = np.einsum("t,tid,tjd->tij", abs(area), gradients, gradients)
    rows, columns = np.repeat(triangles, 3, axis=1), np.tile(triangles, 3)
    matrix = coo_matrix((local.ravel(), (rows.ravel(), columns.ravel()))).tocsr()

    inlet, outlet = (
        mesh.cells_dict["line"][mesh.cell_sets_dict[name]["line"]] for name in ("inlet", "outlet")
    )
    load = np.zeros(len(points))
    np.add.at(load, inlet, -abs(np.diff(points[inlet, 1])) / 2)
    free = np.setdiff1d(np.arange(len(points)), outlet)
    potential = np.zeros(len(points))
    potential[free] = spsolve(matrix[free][:, free], load[free])

    # The mean over the triangles at a vertex, which is no longer free of divergence.
    in_triangles = np.einsum("ti,tid->td", potential[triangles], gradients)
    velocity = np.zeros_like(points)
    np.add.at(velocity, triangles, in_triangles[:, None, :])
    return np.asarray(velocity / np.bincount(triangles.ravel())[:, None])


def main() -> None:
    geometry = Path(__file__).with_name("channel.geo")
    file = geometry.with_suffix(".msh")
    subprocess.run(["gmsh", "-2", "-v", "2", str(geometry), "-o", str(file)], check=True)
    velocity = potential_flow(meshio.read(file, "gmsh"))
    with file.open("a") as out:
        out.write(f'$NodeData\n1\n"velocity"\n1\n0\n3\n0\n3\n{len(velocity)}\n')
        for tag, (along, across) in enumerate(velocity, start=1):
            out.write(f"{tag} {along:.4f} {across:.4f} 0\n")
        out.write("$EndNodeData\n")


if __name__ == "__main__":
    main()
