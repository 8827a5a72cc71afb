#include "schemes/cells/cell_diffusion.h"

#include "problem/diffusion.h"
#include "schemes/cells/local_weights.h"

#include <numeric>

namespace eave {
namespace {

/// Layers lie along the edges of an element if those that cross them have the element's own mean
/// within this share.
constexpr double layer_tolerance = 0.02;
/// A layer inside an element is a conduit if it raises the mean by this factor.
constexpr double least_conduit_factor = 2;
/// An element counts as stable if it would be so with its negative weights larger by this factor.
constexpr double stability_margin = 1.01;

SpaceTensor tensor_of(const Terms &values, std::size_t n_fields, unsigned int dimension) {
  SpaceTensor tensor;
  for (unsigned int a = 0, f = 0; a < dimension; ++a)
    for (unsigned int b = a; b < dimension; ++b)
      tensor[a][b] = tensor[b][a] = n_fields > 1 ? values[f++] : a == b ? values[0] : 0;
  return tensor;
}

enum class Flaw : char { none, gap, conduit };

/// The factors of the weights of one rough element.
class RoughElement {
public:
  RoughElement(const CellDomain &on_domain, Index number, const double *its_weights,
               Instant of_data)
      : domain(on_domain),
        k(number),
        material(domain.elements.material(k)),
        weights(its_weights),
        instant(std::move(of_data)),
        time(instant.time) {
    shape.locate(domain, k);
    shape.measure();
  }

  /// For each pair. It stays empty if the data turn out to be smooth.
  std::vector<double> sizes;
  Flaw flaw = Flaw::none;

  // Layers that cross a pair are in series. Where the other pairs run along them, those take their
  // conductance in parallel.
  void integrate_diffusion(const Effort &effort) {
    const SpaceTensor added =
        domain.fields.dispersivity.empty()
            ? SpaceTensor()
            : dispersion(domain.fields, material, shape.centre,
                         domain.element_velocity(k, shape.centre, instant), time);
    const std::optional<double> mean = mean_size(added, effort);
    if (!mean)
      return;
    const UnitTensor unit(domain.element_diffusion(k, shape.centre, instant), shape.dimension);
    sizes.assign(pair_slot(shape.n_corners(), 0), 0);
    std::vector<std::size_t> along_layers;
    double parallel = 0, parallel_weight = 0, largest = 0;
    bool is_crossed = false, is_layered = true;
    for_each_pair([&](std::size_t pair, const Simplex &edge) {
      const std::optional<DiffusionAlong> found =
          diffusion_between(domain.fields, material, added, edge, effort);
      if (!found) {
        flaw = Flaw::gap;
        return;
      }
      const SpaceVector way = in_space(edge.corners[1] - edge.corners[0]);
      sizes[pair] = found->harmonic * way.norm_square() / (way * unit.entries * way);
      if (weights[pair] < 0)
        return;
      largest = std::max(largest, found->is_smooth ? found->size : sizes[pair]);
      if (found->is_smooth) {
        along_layers.push_back(pair);
        parallel += weights[pair] * way.norm_square() * found->size;
        parallel_weight += weights[pair] * way.norm_square();
      } else {
        largest_across = std::max(largest_across, sizes[pair]);
        is_crossed = true;
        is_layered = is_layered && std::abs(found->size - *mean) <= layer_tolerance * *mean;
      }
    });
    if (flaw == Flaw::gap)
      sizes.clear();
    else if (is_crossed && is_layered && parallel_weight > 0)
      for (const std::size_t pair : along_layers)
        sizes[pair] = parallel > 0 ? sizes[pair] * (*mean * parallel_weight / parallel) : *mean;
    else if (*mean > least_conduit_factor * std::max(largest, largest_at_corners(added)))
      flaw = Flaw::conduit;
  }

  void add_barriers(double plain_size, const Effort &effort) {
    sizes.resize(pair_slot(shape.n_corners(), 0), plain_size);
    for_each_pair([&](std::size_t pair, Simplex edge) {
      edge.side.reset();
      sizes[pair] *= barrier_factor(edge, domain.fields.potential[0], effort);
    });
  }

  /// Lowers the factors of the negative weights until the element is stable: to the largest across
  /// a layer, or else to the least of all, which it returns.
  double settle_negative_weights() {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t pair = 0; pair < sizes.size(); ++pair)
      least = weights[pair] != 0 ? std::min(least, sizes[pair]) : least;
    for (const double cap : {std::max(largest_across, least), least})
      if (!is_stable())
        for (std::size_t pair = 0; pair < sizes.size(); ++pair)
          sizes[pair] = weights[pair] < 0 ? std::min(sizes[pair], cap) : sizes[pair];
    return least;
  }

private:
  /// Whether the matrix stays positive with a margin on its negative weights, by the pivots of an
  /// elimination.
  bool is_stable() const {
    std::vector<double> links(sizes.size());
    for (std::size_t pair = 0; pair < links.size(); ++pair)
      links[pair] = weights[pair] * sizes[pair] * (weights[pair] < 0 ? stability_margin : 1);
    for (unsigned int a = shape.n_corners() - 1; a > 0; --a) {
      const double *const row = &links[pair_slot(a, 0)], pivot = std::accumulate(row, row + a, 0.);
      if (!(pivot > 0))
        return false;
      for (unsigned int b = 1; b < a; ++b)
        for (unsigned int c = 0; c < b; ++c)
          links[pair_slot(b, c)] += row[b] * row[c] / pivot;
    }
    return true;
  }

  template <typename Visit>
  void for_each_pair(const Visit &visit) const {
    const auto corner = [&](unsigned int a) {
      return at_time(domain.points[domain.elements.vertices[k][a]], time);
    };
    for (unsigned int a = 1; a < shape.n_corners(); ++a)
      for (unsigned int b = 0; b < a; ++b)
        if (weights[pair_slot(a, b)] != 0)
          visit(pair_slot(a, b), Simplex{2, {corner(a), corner(b)}, at_time(shape.centre, time)});
  }

  /// Empty if the diffusion is smooth in each part.
  std::optional<double> mean_size(const SpaceTensor &added, const Effort &effort) {
    const FieldList fields = diffusion_fields(domain.fields, material);
    double sum = 0;
    bool is_whole = true;
    Interval seen = Mean().seen;
    shape.for_each_part([&](const ElementShape::Part &part) {
      const Mean mean = mean_over(
          shape.simplex_of(part, time), fields,
          [&](const SpacePoint &, const Terms &values) {
            return Terms{trace(tensor_of(values, fields.size(), shape.dimension) + added) /
                         shape.dimension};
          },
          effort);
      flaw = mean.unusable ? Flaw::gap : flaw;
      sum += part.volume / shape.volume * mean.terms[0];
      is_whole = is_whole && mean.is_whole;
      seen = hull(seen, mean.seen);
    });
    // A jump may run between the parts.
    if (flaw == Flaw::gap || (is_whole && seen.width() <= layer_tolerance * seen.high))
      return std::nullopt;
    return std::clamp(sum, seen.low, seen.high);
  }

  double largest_at_corners(const SpaceTensor &added) const {
    double largest = 0;
    for (const Index i : domain.elements.vertices[k])
      largest = std::max(
          largest,
          trace(molecular_diffusion(domain.fields, material, domain.points[i], time) + added) /
              shape.dimension);
    return largest;
  }

  const CellDomain &domain;
  const Index k;
  const Material material;
  const double *const weights;
  const Instant instant;
  const double time;
  ElementShape shape;
  /// Of the factors of the pairs that cross a layer.
  double largest_across = 0;
};

/// What multiplies the weights of each element.
struct Factors {
  Array<double> of_elements;
  /// For each pair of a rough element, and else empty. Empty if none is rough.
  std::vector<std::vector<double>> of_pairs;

  double of(Index k, std::size_t pair) const {
    return of_pairs.empty() || of_pairs[k].empty() ? of_elements[k] : of_pairs[k][pair];
  }
};

void warn_of_flaws(const CellGraph &cells, const std::vector<Flaw> &flaws, const Moment &moment) {
  const CellDomain &domain = cells.domain;
  const Field &named =
      varying_field(domain.fields.diffusion.depends_on_space() || domain.fields.tensor.empty()
                        ? domain.fields.diffusion
                        : domain.fields.tensor[0]);
  for (const Flaw flaw : {Flaw::gap, Flaw::conduit})
    if (const auto vertex = domain.partition.first_where([&](Index i) {
          return std::any_of(cells.elements_at[i].begin(), cells.elements_at[i].end(),
                             [&](Index k) { return flaws[k] == flaw; });
        }))
      (flaw == Flaw::gap ? warn_of_gap : warn_of_conduit)(
          named, domain.view.place(domain.position(*vertex)), moment);
}

Factors find_factors(const CellScreener &screener, const ElementWeights &weights,
                     const Moment &moment, SpaceVectors &tensors) {
  const CellDomain &domain = screener.domain;
  const Fields &fields = domain.fields;
  const Index n = domain.elements.size();
  std::vector<const RegionFields *> lists = {&fields.diffusion};
  for (const RegionFields &entry : fields.tensor)
    lists.push_back(&entry);
  const Screening of_diffusion = screener.screen(lists, moment.time, CellScreener::Scale::size),
                  of_potential = screener.screen({&fields.potential}, moment.time);
  const bool has_rough = std::max(of_diffusion.worst, of_potential.worst) > resolved_roughness;
  const Instant instant = moment.instant();
  const bool is_plain = !domain.hydraulics.water && fields.is_isotropic() &&
                        !fields.diffusion.depends_on_space() && tensors.numbers.empty();

  Factors factors{Array<double>(n), std::vector<std::vector<double>>(has_rough ? n : 0)};
  std::vector<Flaw> flaws(factors.of_pairs.size(), Flaw::none);
  const auto weigh = [&](Index k) {
    SpaceTensor tensor;
    if (!is_plain)
      tensor = domain.element_diffusion(k, domain.centre_of(k), instant);
    const double size = factors.of_elements[k] =
        is_plain ? fields.diffusion.of(domain.elements.material(k))(
                       domain.points[domain.elements.vertices[k][0]], moment.time)
                 : trace(tensor) / domain.view.dimension;
    if (of_diffusion.is_rough(k) || of_potential.is_rough(k)) {
      RoughElement rough(domain, k, weights[k], instant);
      if (of_diffusion.is_rough(k))
        rough.integrate_diffusion(of_diffusion.effort);
      if (of_potential.is_rough(k))
        rough.add_barriers(size, of_potential.effort);
      if (!rough.sizes.empty())
        tensor *= std::min(1., rough.settle_negative_weights() / size);
      factors.of_pairs[k] = std::move(rough.sizes);
      flaws[k] = rough.flaw;
    }
    for (unsigned int d = 0; d < 3 && !tensors.numbers.empty(); ++d)
      tensors.set(std::size_t{3} * k + d, tensor[d]);
  };
  domain.communicator().collectively([&] {
    for_chunks(
        n,
        [&](Index begin, Index end) {
          for (Index k = begin; k < end; ++k)
            weigh(k);
        },
        ElementNumbers::batch_size);
  });
  if (has_rough)
    warn_of_flaws(screener.volumes.cells, flaws, moment);
  return factors;
}

} // namespace

FieldList diffusion_fields(const Fields &fields, Material material) {
  if (!fields.has_tensor_in(material))
    return {&fields.diffusion.of(material)};
  FieldList list;
  for (unsigned int a = 0; a < fields.dimension; ++a)
    for (unsigned int b = a; b < fields.dimension; ++b)
      list.push_back(&fields.tensor[a * fields.dimension + b].of(material));
  return list;
}

std::optional<DiffusionAlong> diffusion_between(const Fields &fields, Material material,
                                                const SpaceTensor &added, const Simplex &edge,
                                                Effort effort) {
  const FieldList list = diffusion_fields(fields, material);
  SpaceVector way = in_space(edge.corners[1] - edge.corners[0]);
  way /= way.norm();
  effort.for_reciprocal = true;
  const Mean mean = mean_over(
      edge, list,
      [&](const SpacePoint &, const Terms &values) {
        const SpaceTensor tensor = tensor_of(values, list.size(), fields.dimension) + added;
        return Terms{trace(tensor) / fields.dimension, 1 / std::max(way * tensor * way, 0.)};
      },
      effort);
  if (mean.unusable)
    return std::nullopt;
  return DiffusionAlong{1 / mean.terms[1], mean.terms[0], mean.is_whole};
}

PairConductance conductances_in_elements(const CellScreener &screener, const Moment &moment) {
  PairConductance conductances;
  diffusion_of_cells(screener, moment, &conductances);
  return conductances;
}

LinkDiffusion diffusion_of_cells(const CellScreener &screener, const Moment &moment,
                                 PairConductance *of_pairs) {
  const CellGraph &cells = screener.volumes.cells;
  const CellDomain &domain = cells.domain;
  const Graph &graph = cells.graph;
  const std::shared_ptr<const ElementWeights> weights = cells.weights_at(moment.instant());
  const bool has_counter = domain.method.guaranteed() &&
                           (cells.weights_vary || domain.communicator().any(weights->has_negative));
  LinkDiffusion links{cells.zeros(), {}, has_counter ? cells.zeros() : Array<double>()};
  links.has_counter = has_counter;
  if (domain.method.limited() && domain.has_velocity())
    links.in_elements = {3, Array<double>(std::size_t{9} * domain.elements.size())};

  const Factors factors = find_factors(screener, *weights, moment, links.in_elements);
  cells.for_each_weight(
      *weights, [&](Index link, Index k, unsigned int a, unsigned int b, double weight) {
        const double conductance = weight * factors.of(k, pair_slot(a, b)) * cells.depth_of(k);
        if (has_counter && weight < 0)
          links.counter[link] -= conductance;
        else
          links.conductance[link] += conductance;
      });
  if (of_pairs != nullptr)
    *of_pairs = [&cells, weights, factors](Index k, std::size_t pair) {
      return (*weights)[k][pair] * factors.of(k, pair) * cells.depth_of(k);
    };
  if (domain.fields.potential.empty())
    return links;

  Values potential(domain.partition.n_local());
  domain.communicator().collectively([&] {
    for_each_index(potential.size(), [&](Index i) {
      potential[i] = domain.fields.potential[0](domain.points[i], moment.time);
    });
  });
  links.drift.resize(graph.n_links());
  links.counter_drift.resize(links.counter.size());
  for_each_index(graph.n_rows(), [&](Index i) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      const double fall = potential[i] - potential[graph.neighbors[link]];
      links.drift[link] = links.conductance[link] * fall;
      if (has_counter)
        links.counter_drift[link] = links.counter[link] * fall;
    }
  });
  return links;
}

} // namespace eave
