#include "schemes/data/lumping.h"

#include "base/words.h"
#include "schemes/data/voronoi_cells.h"

namespace eave {
namespace {

double lump_at_vertex(const DualMesh &dual, Index i, const RegionFields &fields, double time) {
  const Graph &graph = dual.graph;
  const dealii::Point<2> &point = dual.domain.points[i];
  if (fields.size() == 1)
    return dual.measures[i] * fields[0](point, time);
  double sum = 0, value = 0;
  if (dual.has_median_cells) {
    for (const Index k : dual.elements_at[i])
      sum += dual.median_part(k, i) * fields.of(dual.domain.elements.material(k))(point, time);
    return sum;
  }
  for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
    if (link == graph.offsets[i] || graph.materials[link] != graph.materials[link - 1])
      value = fields.of(graph.materials[link])(point, time);
    sum += dual.link_measure(i, link) * value;
  }
  return sum;
}

double lump_from_elements(const DualMesh &dual, Index i, const Array<double> &values) {
  const bool by_sites = dual.domain.method.weights == Method::Weights::voronoi;
  double sum = 0;
  for (const Index k : dual.elements_at[i])
    sum += values[k] *
           (by_sites ? dual.measures[i] / dual.elements_at[i].size() : dual.corner_measure(k));
  return sum;
}

/// Integrates a field over the cells of the vertices, with a second one as its companion or its
/// weight.
class CellIntegrals {
public:
  CellIntegrals(const Screener &of_cells, const RegionFields &of_fields, const RegionFields *second,
                bool second_is_weight, const Moment &when)
      : screener(of_cells),
        dual(screener.dual),
        domain(dual.domain),
        fields(of_fields),
        other(second),
        is_weighted(second_is_weight),
        moment(when),
        screening(screener.screen(
            other == nullptr || is_weighted ? std::vector{&fields} : std::vector{&fields, other},
            moment.time)) {}

  struct Cell {
    double integral, doubt;
    bool is_usable;
  };

  /// Unless the vertex rule, which gave `lumped`, will do for this field and has not failed for its
  /// companion: the integrals, with NaN for the cells where it is exact or must serve.
  std::optional<Values> better_than(const Values &lumped, bool is_forced = false) const {
    if (screening.worst <= fine_roughness && screener.is_fine())
      return std::nullopt;
    Values integrals(lumped.size()), doubts(lumped.size());
    domain.communicator().collectively([&] {
      for_each_index(integrals.size(), [&](Index i) {
        const Cell cell = screening.is_flat(i) ? Cell{std::nan(""), 0, true} : over_cell(i);
        integrals[i] = cell.integral;
        doubts[i] = cell.is_usable ? cell.doubt : -1;
      });
    });
    const auto total = [&](const auto &term) {
      return domain.communicator().sum(sum_over(lumped.size(), term));
    };
    const auto best = [&](Index i) { return std::isnan(integrals[i]) ? lumped[i] : integrals[i]; };
    const double size = total([&](Index i) { return std::abs(best(i)); });
    const double missed = std::abs(total([&](Index i) { return best(i) - lumped[i]; }));
    if (!is_forced && screening.allows_vertex_rule(missed, size))
      return std::nullopt;

    if (const auto gap = domain.partition.first_where([&](Index i) { return doubts[i] < 0; }))
      warn_of_gap(varying_field(fields), place(domain.point_of(*gap)), moment);
    judge_integrals(domain, varying_field(fields),
                    total([&](Index i) { return std::max(doubts[i], 0.); }), size, lumped, moment);
    return integrals;
  }

  /// What lies beyond a Dirichlet edge has the least that the cell shows, which keeps both a
  /// constant and the total of a spot.
  Cell over_cell(Index i) const {
    const Effort effort = screening.is_rough(i) || (is_weighted && other->depends_on_space())
                              ? screening.effort
                              : Effort{1};
    const Integrand integrand = [this](const SpacePoint &point, const Terms &values) {
      const double weight = domain.depth(point) * (is_weighted ? values[1] : 1);
      return Terms{values[0], weight * values[0], weight};
    };
    Mean sums;
    double inside = 0;
    for (const auto &[corners, area, material] : sectors_of(dual, i)) {
      FieldList list = {&fields.of(material)};
      if (other != nullptr)
        list.push_back(&other->of(material));
      const auto &[a, b, c] = corners;
      const Mean mean = mean_over(
          {3, {at_time(a, moment.time), at_time(b, moment.time), at_time(c, moment.time)}}, list,
          integrand, effort);
      if (mean.unusable)
        return {std::nan(""), 0, false};
      const double measure = area * domain.depth((a + b + c) / 3);
      inside += measure;
      sums.terms[1] += area * mean.terms[1];
      sums.terms[2] += area * mean.terms[2];
      sums.doubt += measure * mean.doubt;
      sums.seen = hull(sums.seen, mean.seen);
    }
    if (!(sums.terms[2] > 0))
      return {std::nan(""), 0, true};
    const double least = std::clamp(0., sums.seen.low, sums.seen.high);
    return {inside * (sums.terms[1] / sums.terms[2] - least) + dual.measures[i] * least, sums.doubt,
            true};
  }

private:
  const Screener &screener;
  const DualMesh &dual;
  const Domain &domain;
  const RegionFields &fields;
  const RegionFields *other;
  const bool is_weighted;
  const Moment &moment;
  const Screening screening;
};

} // namespace

Values lump(const Screener &screener, const RegionFields &fields, const RegionFields *companion,
            const Moment &moment) {
  const DualMesh &dual = screener.dual;
  const Domain &domain = dual.domain;
  Values lumped(dual.graph.n_rows());
  domain.communicator().collectively([&] {
    if (domain.method.guaranteed() || (fields.size() == 1 && fields[0].is_constant()))
      return for_each_index(lumped.size(), [&](Index i) {
        lumped[i] = lump_at_vertex(dual, i, fields, moment.time);
      });
    Array<double> values(domain.elements.size());
    for_each_index(values.size(), [&](Index k) {
      values[k] = fields.of(domain.elements.material(k))(domain.element_centroid(k), moment.time);
    });
    for_each_index(lumped.size(),
                   [&](Index i) { lumped[i] = lump_from_elements(dual, i, values); });
  });
  if (!domain.method.guaranteed() || !fields.depends_on_space())
    return lumped;

  const CellIntegrals cells(screener, fields, companion, false, moment);
  std::optional<Values> better = cells.better_than(lumped);
  if (!better && companion != nullptr) {
    Values others(lumped.size());
    domain.communicator().collectively([&] {
      for_each_index(others.size(), [&](Index i) {
        others[i] = lump_at_vertex(dual, i, *companion, moment.time);
      });
    });
    if (CellIntegrals(screener, *companion, &fields, false, moment).better_than(others))
      better = cells.better_than(lumped, true);
  }
  if (better)
    for_each_index(lumped.size(), [&](Index i) {
      lumped[i] = std::isnan((*better)[i]) ? lumped[i] : (*better)[i];
    });
  return lumped;
}

Values lump_initial_values(const Screener &screener, const Moment &moment) {
  const DualMesh &dual = screener.dual;
  const Domain &domain = dual.domain;
  const RegionFields &initial = domain.fields.initial_value, &storage = domain.fields.storage;
  const auto field_of = [&](Index k) -> const Field & {
    return initial.of(domain.elements.material(k));
  };
  const auto is_shared = [&](Index i) {
    const auto elements = dual.elements_at[i];
    return initial.size() > 1 && std::any_of(elements.begin(), elements.end(), [&](Index k) {
             return field_of(k).name() != field_of(elements[0]).name();
           });
  };
  // Between regions, each element counts by the storage of its corner.
  const auto at_vertex = [&](Index i) {
    double sum = 0, capacity = 0;
    if (is_shared(i))
      for (const Index k : dual.elements_at[i]) {
        const double weight = dual.corner_measure(k) * storage.of(domain.elements.material(k))(
                                                           domain.element_centroid(k), moment.time);
        sum += weight * field_of(k)(domain.points[i], moment.time);
        capacity += weight;
      }
    return capacity > 0 ? sum / capacity
                        : field_of(dual.elements_at[i][0])(domain.points[i], moment.time);
  };

  Values values(dual.graph.n_rows()), lumped(values.size());
  domain.communicator().collectively([&] {
    for_each_index(values.size(), [&](Index i) {
      // The value of a fixed vertex serves only to judge the rule, and need not be finite.
      values[i] = domain.fixed[i] == 0
                      ? at_vertex(i)
                      : field_of(dual.elements_at[i][0]).unchecked(domain.points[i], moment.time);
      values[i] = std::isfinite(values[i]) ? values[i] : 0;
      lumped[i] = dual.measures[i] * values[i];
    });
  });
  if (!domain.method.guaranteed() || (initial.size() == 1 && !initial.varies_between_vertices()))
    return values;

  const CellIntegrals cells(screener, initial, &storage, true, moment);
  const std::optional<Values> better =
      initial.varies_between_vertices() ? cells.better_than(lumped) : std::nullopt;
  domain.communicator().collectively([&] {
    for_each_index(values.size(), [&](Index i) {
      double integral = better ? (*better)[i] : std::nan("");
      if (std::isnan(integral) && is_shared(i))
        integral = cells.over_cell(i).integral;
      if (!std::isnan(integral) && domain.fixed[i] == 0)
        values[i] = integral / dual.measures[i];
    });
  });
  return values;
}

} // namespace eave
