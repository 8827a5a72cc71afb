#include "schemes/cells/cell_screening.h"

#include "schemes/cells/element_shape.h"

namespace eave {
namespace {

/// A box shrinks by this share to leave a jump on its faces outside, and by the round-off of its
/// coordinates.
constexpr double rim_share = 1e-9, coordinate_round_off = 1e-14;
/// A function is sampled so often in all. In each time step, the second must do where it was smooth
/// at the start. The limits are for one element.
constexpr double sample_budget = 4e6, sample_budget_in_time = 1e5, fewest_samples = 4,
                 most_samples = 512;
/// A departure below this share of the values is round-off.
constexpr double departure_round_off = 1e-12;
/// Their multiples spread evenly through a cube (Roberts, 2018).
constexpr std::array<double, 3> even_steps = {0.8191725133961645, 0.6710436067037893,
                                              0.5497004779019703};

/// What the samples of a function in an element show.
struct Texture {
  Interval range = Mean().seen;
  /// From the linear function that fits its corners.
  double departure = 0;
};

Texture texture_of(const CellDomain &domain, Index k, const Field &field, double time,
                   unsigned int n_samples, ElementShape &shape) {
  shape.locate(domain, k);
  shape.measure();
  const unsigned int n = shape.n_corners(), dimension = shape.dimension;
  Element::ByCorner<double> values(n);
  double mean = 0;
  SpaceVector slope;
  for (unsigned int a = 0; a < n; ++a) {
    values[a] = field.unchecked(domain.points[domain.elements.vertices[k][a]], time);
    mean += values[a] / n;
    slope += (values[a] - values[0]) * shape.gradients[a];
  }
  Texture texture;
  const auto note = [&](const SpaceVector &offset, double value) {
    if (!std::isfinite(value + mean))
      return;
    texture.range = hull(texture.range, {value, value});
    texture.departure = std::max(texture.departure, std::abs(value - mean - slope * offset));
  };
  for (unsigned int a = 0; a < n; ++a)
    note(shape.offsets[a], values[a]);

  const unsigned int n_parts = shape.is_simplex() ? 1
                               : dimension == 2   ? n
                                                  : shape.ring_corners.size();
  unsigned int part_number = 0, sample = 0;
  shape.for_each_part([&](const ElementShape::Part &part) {
    // The gaps between sorted numbers are even over a simplex.
    for (++part_number; sample < n_samples * part_number / n_parts && shape.is_star; ++sample) {
      std::array<double, 4> cuts = {1, 1, 1, 1};
      for (unsigned int d = 0; d < dimension; ++d)
        cuts[d] = std::fmod(0.5 + (sample + 1) * even_steps[d], 1);
      std::sort(cuts.begin(), cuts.end());
      SpaceVector offset;
      for (unsigned int a = 0; a <= dimension; ++a)
        offset += (cuts[a] - (a > 0 ? cuts[a - 1] : 0)) * part.corners[a];
      note(offset, field.unchecked(shape.centre + offset, time));
    }
  });
  return texture;
}

} // namespace

CellScreener::Box CellScreener::box_of(Index begin, Index end) const {
  const Lists &lists = domain.elements.vertices;
  Box box = {domain.points[lists[begin][0]], domain.points[lists[begin][0]]};
  for (Index entry = lists.start(begin); entry < lists.start(end); ++entry)
    for (unsigned int d = 0; d < 3; ++d) {
      box[0][d] = std::min(box[0][d], domain.points[lists.entries[entry]][d]);
      box[1][d] = std::max(box[1][d], domain.points[lists.entries[entry]][d]);
    }
  return box;
}

bool CellScreener::is_fine() const {
  // No threads here: one that waits for its tasks may take up another caller's, and come back.
  std::call_once(has_longest, [&] {
    const auto [lower, upper] = domain.view.bounding_box();
    for (Index k = 0; k < domain.elements.size(); ++k) {
      const Box box = box_of(k, k + 1);
      for (unsigned int d = 0; d < domain.view.dimension; ++d)
        longest_share = std::max(longest_share, (box[1][d] - box[0][d]) / (upper[d] - lower[d]));
    }
  });
  return domain.communicator().max(longest_share) * fine_mesh_intervals <= 1;
}

double CellScreener::screen_formulas(const RegionFields &fields, double time,
                                     Values &roughness) const {
  const auto screen_block = [&](Index begin, Index end) {
    const Field *last = nullptr;
    double of_block = 0, worst = 0;
    for (Index k = begin; k < end; ++k) {
      const Field &field = fields.of(domain.elements.material(k));
      if (field.is_by_cells())
        worst = std::numeric_limits<double>::infinity();
      if (field.formula() == nullptr || field.is_by_cells())
        continue;
      if (std::exchange(last, &field) != &field) {
        const Box block = box_of(begin, end);
        of_block = roughness_over(field, block[0], block[1], time);
      }
      double own = of_block;
      if (own > fine_roughness) {
        const auto [lower, upper] = box_of(k, k + 1);
        own = roughness_over(field, lower, upper, time);
        worst = std::max(worst, own);
        SpaceVector rim;
        for (unsigned int d = 0; d < 3; ++d)
          rim[d] = rim_share * (upper[d] - lower[d]) + coordinate_round_off * std::abs(upper[d]);
        own = std::isinf(own) ? roughness_over(field, lower + rim, upper - rim, time) : own;
      }
      worst = std::max(worst, own);
      roughness[k] = std::max(roughness[k], own);
    }
    return worst;
  };
  const Index n = roughness.size(), size = Screening::block_size;
  const std::vector<double> worst = map_chunks(n, [&](Index first, Index last) {
    double found = 0;
    for (Index begin = first; begin < last; begin += size)
      found = std::max(found, screen_block(begin, std::min(begin + size, last)));
    return found;
  });
  return worst.empty() ? 0 : *std::max_element(worst.begin(), worst.end());
}

// Over r radians in each of d directions, a sine departs from a linear function by d r^2 / 16 of
// its spread.
double CellScreener::screen_functions(const RegionFields &fields, double time, Scale scale,
                                      Values &roughness) const {
  const Communicator &communicator = domain.communicator();
  const Index n = roughness.size();
  std::shared_ptr<const std::vector<char>> to_watch;
  if (fields.depends_on_time() && time != domain.start_time) {
    const auto find = [&] {
      const std::lock_guard alone(guard);
      return watched[&fields];
    };
    if (communicator.any(!find())) {
      Values at_start(n, Screening::flat);
      screen_functions(fields, domain.start_time, scale, at_start);
      std::vector<char> is_rough(n);
      std::transform(at_start.begin(), at_start.end(), is_rough.begin(),
                     [](double value) { return value > fine_roughness; });
      const std::lock_guard alone(guard);
      watched[&fields] = std::make_shared<std::vector<char>>(std::move(is_rough));
    }
    to_watch = find();
  }

  std::vector<Texture> textures(n);
  communicator.collectively([&] {
    for_chunks(
        n,
        [&](Index begin, Index end) {
          ElementShape shape;
          for (Index k = begin; k < end; ++k)
            if (const Field &field = fields.of(domain.elements.material(k)); is_function(field)) {
              const double budget =
                  !to_watch || (*to_watch)[k] != 0 ? sample_budget : sample_budget_in_time;
              textures[k] = texture_of(
                  domain, k, field, time,
                  std::clamp(budget / domain.view.n_cells(), fewest_samples, most_samples), shape);
            }
        },
        ElementNumbers::batch_size);
  });
  Interval range = Mean().seen;
  for (const Texture &texture : textures)
    range = hull(range, texture.range);
  const double spread = communicator.max(range.high) - communicator.min(range.low);
  return max_over(n, [&](Index k) {
    const auto [own, departure] = textures[k];
    if (!is_function(fields.of(domain.elements.material(k))) || own.is_point())
      return 0.;
    const double size = scale == Scale::size ? std::min(spread, own.farthest()) : spread;
    const double found = departure > departure_round_off * own.farthest()
                             ? 4 * std::sqrt(departure / (domain.view.dimension * size))
                             : 0;
    roughness[k] = std::max(roughness[k], found);
    return found;
  });
}

Screening CellScreener::screen(const std::vector<const RegionFields *> &lists, double time,
                               Scale scale) const {
  const Communicator &communicator = domain.communicator();
  Screening result = screen_domain(domain, lists, time);
  if (!has_functions(lists) && result.worst <= fine_roughness)
    return result;

  result.worst = 0;
  result.roughness.assign(domain.elements.size(), Screening::flat);
  for (const RegionFields *fields : lists) {
    if (std::any_of(fields->begin(), fields->end(), std::mem_fn(&Field::formula)))
      result.worst = std::max(result.worst,
                              communicator.max(screen_formulas(*fields, time, result.roughness)));
    if (has_functions({fields})) {
      const double worst =
          communicator.max(screen_functions(*fields, time, scale, result.roughness));
      result.worst = std::max(result.worst, worst);
      result.overall = std::max(result.overall, worst * volumes.graph.n_across());
    }
  }
  // An element has about so many parts for each corner, unless it is a simplex.
  const unsigned int dimension = domain.view.dimension, parts_per_corner = dimension == 3 ? 3 : 1;
  result.share_effort(
      communicator.sum(sum_over(domain.elements.size(),
                                [&](Index k) {
                                  const unsigned int n = domain.elements.vertices[k].size();
                                  return !result.is_rough(k) || !domain.owns_element(k) ? 0.
                                         : n == dimension + 1                           ? 1
                                                              : n * parts_per_corner;
                                })),
      dimension);
  return result;
}

} // namespace eave
