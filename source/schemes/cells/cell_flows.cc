#include "schemes/cells/cell_flows.h"

#include "schemes/cells/cell_boundary_flows.h"
#include "schemes/cells/local_weights.h"
#include "schemes/posed/velocity_checks.h"

#include <numeric>

namespace eave {
namespace {

/// Quadrature estimates the error of a mean velocity from its component in a direction that few
/// flows are across. It is taken to be so many times that, plus a share of the spread of the
/// samples, which is the larger where they were cut or subdivided.
constexpr std::array<double, 3> skew_direction = {0.4082, 0.5774, 0.7071};
constexpr double error_margin = 4, share_of_whole = 2e-3, share_of_divided = 2e-2;
/// The value at a part's centroid misses the mean of a smooth velocity by less than this share of
/// what the element's corners depart from a linear one.
constexpr double centroid_error = 0.25;
/// A kink in the velocity needs less effort than the total of a small source does.
constexpr unsigned int effort_divisor = 4;

/// For each corner of each element, a potential p. From corner a to b flows weight times (p_b -
/// p_a).
class Potentials {
public:
  /// Integrates the velocity if `screening` is not null, and then estimates the errors if
  /// `is_piecewise`.
  Potentials(const CellGraph &on_cells, const ElementWeights &of_elements,
             const Screening *of_velocity, bool is_piecewise, double at_time)
      : numbers(on_cells.domain.elements.size()),
        cells(on_cells),
        domain(cells.domain),
        weights(of_elements),
        screening(of_velocity),
        time(at_time) {
    if (screening != nullptr && is_piecewise)
      errors.assign(domain.elements.vertices.entries.size(), 0.);
    for_chunks(
        domain.elements.size(), [&](Index begin, Index end) { take_batch(begin, end); },
        ElementNumbers::batch_size);
  }

  ElementNumbers numbers;
  /// What the gain of each corner may be off.
  Array<double> errors;

private:
  void take_batch(Index begin, Index end) {
    ElementShape shape;
    // The velocity times the depth, where the gains follow from that alone.
    std::vector<std::optional<SpaceVector>> carried(end - begin);
    const bool is_uniform =
        !domain.has_sampled_velocity() &&
        std::none_of(domain.fields.velocity.begin(), domain.fields.velocity.end(),
                     std::mem_fn(&RegionFields::depends_on_space));
    for (Index k = begin; k < end; ++k) {
      const bool is_integrated = screening != nullptr &&
                                 !domain.is_sampled(domain.elements.material(k)) &&
                                 (!screening->is_flat(k) || domain.is_axisymmetric());
      const bool by_members = domain.is_joined(k) && domain.has_cell_velocity(k);
      if (!is_integrated && !by_members) {
        carried[k - begin] =
            cells.depth_of(k) *
            domain.element_velocity(
                k, is_uniform ? domain.points[domain.elements.vertices[k][0]] : domain.centre_of(k),
                {time, nullptr});
        if (const Index original = weights.originals[k];
            original != k && carried[original - begin] == carried[k - begin]) {
          numbers.share(k, original);
          continue;
        }
      }
      shape.locate(domain, k);
      double *const values = numbers.append(k, shape.n_corners());
      if (!domain.method.guaranteed()) {
        const SpaceVector slope =
            UnitTensor(domain.element_diffusion(k, shape.centre, {time, nullptr}), shape.dimension)
                .solve(*carried[k - begin]);
        for (unsigned int a = 0; a < shape.n_corners(); ++a)
          values[a] = slope * shape.offsets[a];
        continue;
      }
      std::fill_n(values, shape.n_corners(), 0.);
      if (is_integrated)
        integrate_gains(k, shape, values);
      else
        gains_by_faces(k, shape, carried[k - begin], values);
      solve_network(shape.n_corners(), weights[k], values);
    }
    numbers.trim(begin);
  }

  /// Of a velocity that is constant in the element, or else in each of its cells.
  void gains_by_faces(Index k, const ElementShape &shape,
                      const std::optional<SpaceVector> &velocity, double *gains) const {
    thread_local std::vector<SpaceVector> shares;
    const auto add = [&](const SpaceVector &carried, const auto &is_taken) {
      shares.assign(shape.n_corners(), {});
      for (const ElementShape::Ring &ring : shape.rings)
        if (is_taken(ring))
          shape.add_shares(ring, shares);
      for (unsigned int a = 0; a < shape.n_corners(); ++a)
        gains[a] += carried * shares[a];
    };
    if (velocity)
      return add(*velocity, [](const ElementShape::Ring &ring) { return !ring.is_inner; });
    unsigned int member = 0;
    domain.for_each_cell(k, [&](Index cell) {
      add(domain.cell_velocity[cell],
          [&](const ElementShape::Ring &ring) { return ring.member == member; });
      ++member;
    });
  }

  double departure_of(Index k, ElementShape &shape) const {
    const auto carried = [&](const SpacePoint &point) {
      return domain.depth(point) * domain.velocity(point, domain.elements.material(k), time);
    };
    shape.measure();
    const SpaceVector in_centre = carried(shape.centre);
    Element::ByCorner<SpaceVector> changes(shape.n_corners());
    SpaceTensor gradient;
    for (unsigned int a = 0; a < shape.n_corners(); ++a) {
      // Just inside, since a face may have a jump.
      changes[a] = (carried(shape.centre + (1 - snap_share) * shape.offsets[a]) - in_centre) /
                   (1 - snap_share);
      gradient += outer_product(changes[a], shape.gradients[a]);
    }
    double largest = 0;
    for (unsigned int a = 0; a < shape.n_corners(); ++a)
      largest = std::max(largest, (changes[a] - gradient * shape.offsets[a]).norm());
    return largest;
  }

  void integrate_gains(Index k, ElementShape &shape, double *gains) {
    const Material material = domain.elements.material(k);
    const FieldList fields = velocity_fields(domain.fields, material);
    const bool is_rough = screening->is_rough(k);
    const double smooth_error =
        errors.empty() || is_rough ? 0 : centroid_error * departure_of(k, shape);
    const SpacePoint skew(skew_direction[0], skew_direction[1], skew_direction[2]);
    shape.for_each_part([&](const ElementShape::Part &part) {
      std::optional<SpaceVector> first;
      double spread = 0;
      Mean mean;
      if (is_rough)
        mean = mean_over(shape.simplex_of(part, time), fields,
                         [&](const SpacePoint &point, const Terms &values) {
                           const SpaceVector carried = domain.depth(point) * velocity_of(values);
                           first = first.value_or(carried);
                           spread = std::max(spread, (carried - *first).norm_square());
                           return Terms{carried * skew, carried[0], carried[1], carried[2]};
                         },
                         {screening->effort.max_pieces / effort_divisor});
      const SpacePoint centroid = shape.centroid_of(part);
      const SpaceVector carried =
          !is_rough || mean.unusable
              ? domain.depth(centroid) * domain.velocity(centroid, material, time)
              : SpacePoint(mean.terms[1], mean.terms[2], mean.terms[3]);
      const std::array<SpaceVector, 4> slopes = shape.slopes_of(part);
      shape.spread(
          part,
          {carried * slopes[0], carried * slopes[1], carried * slopes[2], carried * slopes[3]},
          gains);
      if (const double error =
              is_rough ? error_margin * (mean.defect + mean.doubt) +
                             (mean.is_whole ? share_of_whole : share_of_divided) * std::sqrt(spread)
                       : smooth_error;
          error > 0)
        shape.spread(part,
                     {error * slopes[0].norm(), error * slopes[1].norm(), error * slopes[2].norm(),
                      error * slopes[3].norm()},
                     &errors[domain.elements.vertices.start(k)]);
    });
  }

  const CellGraph &cells;
  const CellDomain &domain;
  const ElementWeights &weights;
  const Screening *const screening;
  const double time;
};

} // namespace

void set_element_flows(const CellGraph &cells, const ElementWeights &weights,
                       const Instant &instant, Flows &flows) {
  const CellDomain &domain = cells.domain;
  const Index n_elements = domain.elements.size();
  std::vector<std::size_t> starts(n_elements + 1);
  for (Index k = 0; k < n_elements; ++k)
    starts[k + 1] = starts[k] + pair_slot(domain.elements.vertices[k].size(), 0);
  flows.in_elements = {3, Array<double>(std::size_t{3} * n_elements)};
  flows.within_elements.resize(starts.back());
  for_chunks(
      n_elements,
      [&](Index begin, Index end) {
        ElementShape shape;
        std::vector<double> potentials;
        for (Index k = begin; k < end; ++k) {
          shape.locate(domain, k);
          shape.measure();
          const auto corners = domain.elements.vertices[k];
          SpaceVector velocity = domain.element_velocity(k, shape.centre, instant), fall, drift;
          if (!domain.fields.potential.empty()) {
            for (unsigned int a = 0; a < corners.size(); ++a)
              fall -= domain.fields.potential[0](domain.points[corners[a]], instant.time) *
                      shape.gradients[a];
            const SpaceTensor diffusion = domain.element_diffusion(k, shape.centre, instant);
            drift = diffusion * fall;
            fall *= trace(diffusion) / shape.dimension;
          }
          if (drift.norm() >= velocity.norm() ||
              std::any_of(corners.begin(), corners.end(), [&](Index i) {
                return domain.depth(domain.points[i]) < cells.depth_of(k) / 4;
              }))
            velocity = fall = drift = SpaceVector();
          flows.in_elements.set(k, velocity + drift);

          potentials.resize(corners.size());
          for (unsigned int a = 0; a < corners.size(); ++a)
            potentials[a] = shape.volume * (velocity * shape.gradients[a]);
          solve_network(corners.size(), weights[k], potentials.data());
          for (unsigned int a = 1; a < corners.size(); ++a)
            for (unsigned int b = 0; b < a; ++b) {
              const double weight = weights[k][pair_slot(a, b)] * cells.depth_of(k);
              flows.within_elements[starts[k] + pair_slot(a, b)] =
                  std::max(weight, 0.) * (potentials[b] - potentials[a]) +
                  weight * (fall * (shape.offsets[b] - shape.offsets[a]));
            }
        }
      },
      ElementNumbers::batch_size);
}

Flows flows_of_cells(const CellScreener &screener, const Moment &moment) {
  const CellVolumes &volumes = screener.volumes;
  const CellGraph &cells = volumes.cells;
  const CellDomain &domain = cells.domain;
  const auto &components = domain.fields.velocity;
  const bool is_guaranteed = domain.method.guaranteed(), is_sampled = domain.has_sampled_velocity();
  Flows flows;
  domain.communicator().collectively(
      [&] { flows.boundary = flows_through_facets(volumes, moment.time); });
  Screening screening;
  if (is_guaranteed)
    screening = screener.screen({&components[0], &components[1], &components[2]}, moment.time);
  const bool is_piecewise = domain.has_region_velocity || screening.worst > resolved_roughness;
  flows.has_divergence =
      is_sampled || is_piecewise || !is_divergence_free(volumes, flows.boundary, moment.time);
  if (!domain.method.is_edge_method())
    return flows;

  const bool is_integrated = is_guaranteed && (is_sampled ? is_piecewise : flows.has_divergence);
  const std::shared_ptr<const ElementWeights> weights = cells.weights_at(moment.instant());
  flows.along_links = cells.zeros();
  Values doubt(domain.partition.n_owned(), 0.);
  std::vector<double> boundary_errors;
  domain.communicator().collectively([&] {
    if (!domain.has_velocity())
      return;
    Potentials potentials(cells, *weights, is_integrated ? &screening : nullptr, is_piecewise,
                          moment.time);
    const auto numbers = std::make_shared<const ElementNumbers>(std::move(potentials.numbers));
    const auto passing = [numbers, is_guaranteed](Index k, unsigned int a, unsigned int b,
                                                  double weight) {
      return weight > 0 || !is_guaranteed ? weight * ((*numbers)[k][b] - (*numbers)[k][a]) : 0;
    };
    cells.for_each_weight(*weights,
                          [&](Index link, Index k, unsigned int a, unsigned int b, double weight) {
                            flows.along_links[link] += passing(k, a, b, weight);
                          });
    if (domain.hydraulics.transport)
      flows.of_pairs = [passing, weights](Index k, unsigned int a, unsigned int b) {
        return passing(k, a, b, (*weights)[k][pair_slot(a, b)]);
      };
    for_each_index(potentials.errors.empty() ? 0 : doubt.size(), [&](Index i) {
      cells.for_each_corner(i, [&](Index k, unsigned int a) {
        doubt[i] += potentials.errors[domain.elements.vertices.start(k) + a];
      });
    });
    if (is_integrated)
      boundary_errors =
          integrate_flows_through_facets(volumes, moment.time, is_piecewise, flows.boundary);
    if (domain.method.limited())
      set_element_flows(cells, *weights, moment.instant(), flows);
  });
  flows.along_links = volumes.join.sum_links(std::move(flows.along_links));
  if (is_integrated && is_piecewise && !is_sampled) {
    doubt = volumes.join.sum_rows(std::move(doubt));
    for_each_owned(volumes.partition, flows.boundary, [&](Index i, const BoundaryFlux &piece) {
      doubt[i] += boundary_errors[&piece - flows.boundary.data()];
    });
    flows.has_divergence = has_real_divergence(volumes, flows, doubt);
  }
  return flows;
}

} // namespace eave
