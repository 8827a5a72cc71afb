#include "schemes/water/modflow_grid.h"

#include "base/words.h"
#include "schemes/cells/cell_volumes.h"
#include "schemes/cells/element_shape.h"
#include "schemes/water/flipped_triangles.h"

#include <numeric>

namespace eave {
namespace {

/// A dry cell counts as so wet. It then keeps its value, and holds next to nothing.
constexpr double least_saturation = 1e-9;

[[noreturn]] void refuse_mesh(const std::string &finding) {
  throw InputError("Flow/MODFLOW budget belongs to another grid than the mesh: " + finding +
                   ". Set Mesh/File to the .grb file of the same run.");
}

} // namespace

ModflowGrid::ModflowGrid(const Mesh<3> &of_mesh, const readers::modflow::CellBudget &budget)
    : mesh(of_mesh) {
  number_cells(budget.connections);
  Lists lists{Array<Index>(1, 0), {}};
  for (Index cell = 0; cell < mesh.n_cells(); ++cell) {
    lists.entries.insert(lists.entries.end(), mesh.cell(cell).begin(), mesh.cell(cell).end());
    lists.offsets.push_back(lists.entries.size());
  }
  corners = std::make_shared<Lists>(std::move(lists));
  shares.resize(corners->entries.size());
  volumes.resize(mesh.n_cells());
  for_chunks(mesh.n_cells(), [&](Index begin, Index end) {
    ElementShape shape;
    for (Index cell = begin; cell < end; ++cell) {
      shape.locate(MeshView(mesh), cell);
      shape.measure();
      volumes[cell] = std::accumulate(shape.masses.begin(), shape.masses.end(), 0.);
      for (unsigned int a = 0; a < shape.n_corners(); ++a)
        shares[corners->start(cell) + a] = shape.masses[a];
    }
  });
  for (const auto &[first, end] : cells) {
    const double volume = std::accumulate(volumes.begin() + first, volumes.begin() + end, 0.);
    for (Index k = corners->start(first); k < corners->start(end); ++k)
      shares[k] /= volume;
  }
  find_passages(budget);
}

void ModflowGrid::number_cells(const readers::modflow::Connections &connections) {
  const auto array = std::find_if(
      mesh.cell_arrays().begin(), mesh.cell_arrays().end(),
      [](const DataArray &one) { return one.name == "modflow_cell" && one.n_components == 1; });
  if (array == mesh.cell_arrays().end())
    refuse_mesh("that has no array 'modflow_cell'");
  const std::vector<Index> &offsets = connections.offsets;
  cells.assign(offsets.size() - 1, {0, 0});
  for (const double value : array->values) {
    const Index n =
        value >= 1 && value <= cells.size() ? static_cast<Index>(value) - 1 : invalid_index;
    if (n == invalid_index || offsets[n] == offsets[n + 1] ||
        (cells[n][1] > 0 && numbers.back() != n))
      refuse_mesh("that has a cell " + number(value, 10) + ", which the grid lacks");
    const Index cell = numbers.size();
    cells[n] = {cells[n][1] > 0 ? cells[n][0] : cell, cell + 1};
    numbers.push_back(n);
  }
  for (Index n = 0; n < cells.size(); ++n)
    if (offsets[n] < offsets[n + 1] && cells[n][1] == 0)
      refuse_mesh("that lacks the cell " + std::to_string(n + 1));
}

void ModflowGrid::find_passages(const readers::modflow::CellBudget &budget) {
  const std::vector<Index> &offsets = budget.connections.offsets,
                           &neighbors = budget.connections.cells;
  std::vector<double> areas(neighbors.size());
  for (Index face = 0; face < mesh.n_faces(); ++face) {
    const auto [first, second] = mesh.cells_of_face(face);
    if (second == invalid_index)
      continue;
    const auto row = neighbors.begin() + offsets[numbers[first]],
               end = neighbors.begin() + offsets[numbers[first] + 1];
    const auto found = std::find(row, end, numbers[second]);
    if (found == end)
      continue;
    Passage passage{
        face, static_cast<Index>(found - neighbors.begin()),
        shares_of_face(MeshView(mesh), {{mesh.face(face).begin(), mesh.face(face).end()}, first})
            .areas};
    const double area = std::accumulate(passage.shares.begin(), passage.shares.end(), 0.);
    if (numbers[first] != numbers[second]) {
      areas[passage.connection] += area;
      passages.push_back(std::move(passage));
      continue;
    }
    for (double &share : passage.shares)
      share /= area;
    between_sublayers.push_back({face, invalid_index, std::move(passage.shares)});
  }
  std::sort(between_sublayers.begin(), between_sublayers.end(),
            [&](const Passage &a, const Passage &b) {
              return mesh.cells_of_face(a.face) < mesh.cells_of_face(b.face);
            });
  for (Passage &passage : passages)
    for (double &share : passage.shares)
      share /= areas[passage.connection];

  for (Index n = 0; n < cells.size(); ++n)
    for (Index k = offsets[n]; k < offsets[n + 1]; ++k)
      if (cells[n] < cells[neighbors[k]] && areas[k] == 0 &&
          std::any_of(budget.steps.begin(), budget.steps.end(),
                      [&](const auto &step) { return step.face_flows[k] != 0; }))
        throw InputError("Flow/MODFLOW budget has a flow between the cells " +
                         std::to_string(n + 1) + " and " + std::to_string(neighbors[k] + 1) +
                         ", which share no face in the mesh. If cells of vertical "
                         "pass-through lie between them, make those active and thin.");
}

template <typename OfCell>
std::vector<double> ModflowGrid::spread(const OfCell &value) const {
  std::vector<double> sums(mesh.n_vertices());
  for (Index cell = 0; cell < mesh.n_cells(); ++cell)
    for (Index k = corners->start(cell); k < corners->start(cell + 1); ++k)
      sums[corners->entries[k]] += shares[k] * value(cell);
  return sums;
}

void ModflowGrid::add_outflow(const Passage &passage, double outflow,
                              std::vector<double> &gains) const {
  for (const unsigned int side : {0, 1}) {
    const Index cell = mesh.cells_of_face(passage.face)[side];
    for (unsigned int a = 0; a < passage.shares.size(); ++a)
      gains[corners->start(cell) + corner_of(mesh.cell(cell), mesh.face(passage.face)[a])] +=
          (side == 0 ? outflow : -outflow) * passage.shares[a];
  }
}

// By parts, a gain is the integral of hat times outflow over the faces, less that of hat times
// divergence.
Water ModflowGrid::water_of(const readers::modflow::SavedStep &step) const {
  Water water;
  water.corners = corners;
  water.gains.resize(shares.size());
  for (const Passage &passage : passages)
    add_outflow(passage, -step.face_flows[passage.connection], water.gains);
  const auto sum_of = [&](Index first, Index end) {
    return std::accumulate(water.gains.begin() + corners->start(first),
                           water.gains.begin() + corners->start(end), 0.);
  };
  for (const auto &[first, end] : cells) {
    const double outflow = sum_of(first, end);
    for (Index k = corners->start(first); k < corners->start(end); ++k)
      water.gains[k] -= outflow * shares[k];
  }
  for (const Passage &passage : between_sublayers) {
    const Index upper = mesh.cells_of_face(passage.face)[0];
    add_outflow(passage, -sum_of(upper, upper + 1), water.gains);
  }
  water.velocities.resize(mesh.n_cells());
  for_each_index(mesh.n_cells(), [&](Index cell) {
    water.velocities[cell] = velocity_of_gains(MeshView(mesh), mesh.cell(cell),
                                               &water.gains[corners->start(cell)], volumes[cell]);
  });
  water.cell_velocities = water.velocities;

  const auto any_is = [&](const std::vector<double> &values, const auto &holds) {
    return !values.empty() &&
           std::any_of(numbers.begin(), numbers.end(), [&](Index n) { return holds(values[n]); });
  };
  if (any_is(step.released, [](double rate) { return rate != 0; }))
    water.released = spread([&](Index cell) { return step.released[numbers[cell]]; });
  if (any_is(step.saturation, [](double share) { return share < 1; })) {
    for (const Index n : numbers)
      water.wet_elements.push_back(std::clamp(step.saturation[n], least_saturation, 1.));
    const auto volume_of = [&](Index cell) {
      return std::accumulate(volumes.begin() + cells[numbers[cell]][0],
                             volumes.begin() + cells[numbers[cell]][1], 0.);
    };
    water.wet_volumes =
        spread([&](Index cell) { return volume_of(cell) * water.wet_elements[cell]; });
    const std::vector<double> whole = spread(volume_of);
    std::transform(water.wet_volumes.begin(), water.wet_volumes.end(), whole.begin(),
                   water.wet_volumes.begin(), std::divides<>());
  }
  return water;
}

} // namespace eave
