#include "schemes/water/wells.h"

#include "base/words.h"
#include "mesh/cell_locator.h"
#include "problem/diffusion.h"
#include "schemes/cells/cell_diffusion.h"
#include "schemes/cells/element_shape.h"

#include <numeric>

namespace eave {
namespace {

/// A screen is cut into so many stretches. Those whose ends lie in different cells are then halved
/// so often, which finds layers of any thickness, while they are fewer than the last number.
constexpr unsigned int n_stretches = 256, n_halvings = 30;
constexpr std::size_t most_stretches_of_screen = 20000;
/// A smaller value of a hat function is the round-off of 0.
constexpr double least_hat = 1e-12;
/// Enough for a few jumps on the way from a well to a vertex. No way is quite shut, since the water
/// must go somewhere.
constexpr Effort effort_to_vertex{64};
constexpr double least_access = 1e-30;
/// A sample that reaches a smaller share of its hat functions, as in a lens between the vertices,
/// passes less of a screen's water.
constexpr double least_reach = 1e-2;
/// A screen may leave the mesh by this share of its length without a word.
constexpr double harmless_overhang = 1e-3;

/// Calls `visit(vertex, value)` for the hat functions at a point. In a cell whose parts overlap,
/// they are the weights of the probe.
template <typename Visit>
void for_each_hat(const MeshView &mesh, const Probe<3> &probe, const SpacePoint &point,
                  const Visit &visit) {
  ElementShape shape;
  shape.locate(mesh, probe.cell);
  shape.measure();
  std::vector<double> hats(shape.n_corners());
  double deepest = -std::numeric_limits<double>::infinity();
  shape.for_each_part([&](const ElementShape::Part &part) {
    if (!shape.is_star || !(part.volume > 0))
      return;
    const unsigned int last = shape.dimension;
    const std::array<SpaceVector, 4> slopes = shape.slopes_of(part);
    std::array<double, 4> own = {};
    for (unsigned int a = 0; a <= last; ++a)
      own[a] = slopes[a] * (point - shape.centre - part.corners[last]) / part.volume +
               (a == last ? 1 : 0);
    if (const double least = *std::min_element(own.begin(), own.begin() + last + 1);
        least > deepest) {
      deepest = least;
      std::fill(hats.begin(), hats.end(), 0.);
      shape.spread(part, own, hats.data());
    }
  });
  for (unsigned int a = 0; a < probe.vertices.size() && !std::isfinite(deepest); ++a)
    hats[corner_of(mesh.cell(probe.cell), probe.vertices[a])] += probe.weights[a];
  for (unsigned int a = 0; a < hats.size(); ++a)
    if (hats[a] > least_hat)
      visit(mesh.cell(probe.cell)[a], hats[a]);
}

/// A point of a well, and the share of its length that this stands for.
struct WellSample {
  SpacePoint point;
  Probe<3> probe;
  double length;
};

/// Those that lie in the mesh.
std::vector<WellSample> samples_of_well(const CellLocator &locator, const SpacePoint &first,
                                        const SpacePoint &last) {
  const auto at = [&](double share) { return first + share * (last - first); };
  const auto cell_at = [&](double share) {
    const std::optional<Probe<3>> probe = locator.probe_at(at(share));
    return probe ? probe->cell : invalid_index;
  };
  std::vector<std::pair<double, Index>> cuts;
  const unsigned int n = first == last ? 1 : n_stretches;
  for (unsigned int k = 0; k <= n; ++k)
    cuts.emplace_back(double(k) / n, cell_at(double(k) / n));
  for (unsigned int round = 0; round < n_halvings && cuts.size() < most_stretches_of_screen;
       ++round) {
    std::vector<std::pair<double, Index>> finer = {cuts[0]};
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      if (const double middle = (cuts[k - 1].first + cuts[k].first) / 2;
          cuts[k - 1].second != cuts[k].second)
        finer.emplace_back(middle, cell_at(middle));
      finer.push_back(cuts[k]);
    }
    cuts = std::move(finer);
  }

  std::vector<WellSample> samples;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const SpacePoint middle = at((cuts[k - 1].first + cuts[k].first) / 2);
    if (const std::optional<Probe<3>> probe = locator.probe_at(middle))
      samples.push_back({middle, *probe, cuts[k].first - cuts[k - 1].first});
  }
  return samples;
}

/// The conductance from a sample to a vertex, over what it would be through the sample's own
/// ground.
double access_to(const Ground &ground, const WellSample &sample, const SpacePoint &vertex) {
  const Material material = ground.material_of(sample.probe.cell);
  const FieldList fields = diffusion_fields(ground.fields, material);
  const SpaceVector way = vertex - sample.point;
  if (way.norm() == 0 || std::none_of(fields.begin(), fields.end(), [](const Field *field) {
        return field->depends_on_space() && !field->is_by_cells();
      }))
    return 1;
  const double own = way * molecular_diffusion(ground.fields, material, sample.point, ground.time) *
                     way / way.norm_square();
  const std::optional<DiffusionAlong> found = diffusion_between(
      ground.fields, material, {},
      {2, {at_time(sample.point, ground.time), at_time(vertex, ground.time)}}, effort_to_vertex);
  return found && !found->is_smooth && own > 0 ? std::clamp(found->harmonic / own, least_access, 1.)
                                               : 1;
}

/// Empty if no sample has a weight.
std::vector<Intake> intakes_of(const MeshView &mesh, const Ground *ground,
                               const std::vector<WellSample> &samples,
                               const std::function<double(const WellSample &)> &weight_of) {
  std::map<Index, Intake> by_vertex;
  double total = 0;
  for (const WellSample &sample : samples) {
    const double weight = weight_of(sample);
    if (!(weight > 0))
      continue;
    std::vector<std::pair<Index, double>> shares;
    double reach = 0;
    for_each_hat(mesh, sample.probe, sample.point, [&](Index vertex, double hat) {
      reach +=
          shares
              .emplace_back(
                  vertex,
                  hat * (ground != nullptr ? access_to(*ground, sample, mesh.vertex(vertex)) : 1))
              .second;
    });
    for (const auto &[vertex, share] : shares) {
      const double part = weight * share / std::max(reach, least_reach);
      Intake &intake = by_vertex.try_emplace(vertex, Intake{vertex, sample.point, 0}).first->second;
      intake.share += part;
      intake.point += part / intake.share * (sample.point - intake.point);
      total += part;
    }
  }
  std::vector<Intake> intakes;
  intakes.reserve(by_vertex.size());
  for (const auto &[vertex, intake] : by_vertex)
    intakes.push_back({vertex, intake.point, intake.share / total});
  return intakes;
}

template <int dim>
CellLocator locator_near(const MeshView &mesh, const std::vector<Well<dim>> &wells) {
  BoxSearch<3> boxes;
  for (const Well<dim> &well : wells) {
    SearchBox<3> box;
    for (const dealii::Point<dim> &end : well.position) {
      if (well.position.size() > 2 || !std::isfinite(end.square()))
        throw InputError("Well " + well.name +
                         "/Position must be one finite point, or the two ends of a screen.");
      box.add(in_space(end));
    }
    if (!well.position.empty())
      boxes.add(box, 0);
  }
  boxes.build();
  return CellLocator(mesh, [&](const SearchBox<3> &of_cell) {
    return boxes.any([&](const SearchBox<3> &other) { return of_cell.meets(other); },
                     [&](const BoxItem<3> &item) { return of_cell.meets(item.box); });
  });
}

} // namespace

double area_of_well(const MeshView &mesh, Index cell) {
  return std::pow(mesh.diameter(cell), mesh.dimension - 1);
}

template <int dim>
void place_wells(const Mesh<dim> &mesh, const std::vector<Well<dim>> &wells, const Ground *ground,
                 Hydraulics &hydraulics) {
  if (std::all_of(wells.begin(), wells.end(),
                  [](const Well<dim> &well) { return well.position.empty(); }))
    return;
  const MeshView view(mesh);
  const CellLocator locator = locator_near(view, wells);
  std::vector<WellSection> supplies;
  for (const Well<dim> &well : wells) {
    if (well.position.empty())
      continue;
    const std::string title = "Well " + well.name;
    const SpacePoint first = in_space(well.position.front()), last = in_space(well.position.back());
    const std::vector<WellSample> samples = samples_of_well(locator, first, last);
    const std::string subject =
        title + "/Position: The " +
        (first == last ? "point " + view.place(first)
                       : "screen from " + view.place(first) + " to " + view.place(last));
    if (samples.empty())
      throw InputError(subject + " lies outside the mesh, whose bounding box is " +
                       place(mesh.bounding_box().first) + " to " +
                       place(mesh.bounding_box().second) + ". Move it inside.");
    double inside = 0;
    for (const WellSample &sample : samples)
      inside += sample.length;
    if (inside < 1 - harmless_overhang)
      hydraulics.warnings.push_back(
          subject + " has " + number(100 * (1 - inside), 3) +
          " % of its length outside the mesh. The rest takes all of its rate and supply.");

    const Field rate(well.rate, title + "/Rate"), supply(well.supply, title + "/Supply");
    const bool by_conductivity = ground != nullptr && first != last && !rate.is_zero();
    const std::vector<Intake> intakes =
        intakes_of(view, ground, samples, [&](const WellSample &sample) {
          if (!by_conductivity)
            return sample.length;
          const SpaceTensor tensor = molecular_diffusion(
              ground->fields, ground->material_of(sample.probe.cell), sample.point, ground->time);
          return sample.length * (trace(tensor) - (last - first) * tensor * (last - first) /
                                                      first.distance_square(last));
        });
    if (intakes.empty())
      throw InputError(subject + " lies where the conductivity is 0, so no water can pass it.");
    const WellSample &middle = samples[samples.size() / 2];
    const double area = area_of_well(view, middle.probe.cell);
    if (!rate.is_zero())
      hydraulics.wells.push_back({well.name, BoundaryType::open, rate,
                                  Field(well.value, title + "/Value"), middle.point, area,
                                  intakes});
    if (rate.is_zero() || !supply.is_zero())
      supplies.push_back({well.name, BoundaryType::flux, supply, Field(Coefficient<dim>(), ""),
                          middle.point, area, intakes});
  }
  hydraulics.wells.insert(hydraulics.wells.end(), supplies.begin(), supplies.end());
}

template void place_wells(const Mesh<2> &, const std::vector<Well<2>> &, const Ground *,
                          Hydraulics &);
template void place_wells(const Mesh<3> &, const std::vector<Well<3>> &, const Ground *,
                          Hydraulics &);

} // namespace eave
