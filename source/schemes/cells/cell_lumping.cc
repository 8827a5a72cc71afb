#include "schemes/cells/cell_lumping.h"

#include "base/words.h"
#include "schemes/cells/element_shape.h"

#include <numeric>

namespace eave {
namespace {

/// Makes what is integrated from the values of the fields.
using Combination = double (*)(const Terms &);

/// The integrals of one or two fields with the hat functions of all elements.
class HatIntegrals {
public:
  HatIntegrals(const CellScreener &screener, const Screening &of_fields,
               std::vector<const RegionFields *> given, Combination of_values, double at_time)
      : cells(screener.volumes.cells),
        domain(cells.domain),
        screening(of_fields),
        lists(std::move(given)),
        combine(of_values),
        time(at_time),
        at_corners(domain.elements.vertices.entries.size(), 0.),
        doubts(domain.elements.size(), 0.),
        findings(doubts.size(), smooth) {
    // Rough elements are slow, and lie together.
    constexpr Index small_batch = 128;
    domain.communicator().collectively([&] {
      for_chunks(
          doubts.size(),
          [&](Index begin, Index end) {
            ElementShape shape;
            for (Index k = begin; k < end; ++k)
              integrate(k, shape);
          },
          small_batch);
    });
  }

  enum Finding : char { smooth, uneven, gap };

  double at_vertex(Index i) const {
    double sum = 0;
    cells.for_each_corner(i, [&](Index k, unsigned int a) {
      sum += at_corners[domain.elements.vertices.start(k) + a];
    });
    return sum;
  }

  /// Collective.
  double doubt() const {
    return domain.communicator().sum(
        sum_over(doubts.size(), [&](Index k) { return domain.owns_element(k) ? doubts[k] : 0; }));
  }

  /// The place of a vertex beside such an element. Collective.
  std::optional<std::string> near(Finding finding) const {
    const auto vertex = domain.partition.first_where([&](Index i) {
      return std::any_of(cells.elements_at[i].begin(), cells.elements_at[i].end(),
                         [&](Index k) { return findings[k] == finding; });
    });
    return vertex ? std::optional(domain.view.place(domain.position(*vertex))) : std::nullopt;
  }

private:
  double value_at(const FieldList &fields, const SpacePoint &point) const {
    Terms values = {};
    for (unsigned int f = 0; f < fields.size(); ++f)
      values[f] = (*fields[f])(point, time);
    return combine(values);
  }

  void integrate(Index k, ElementShape &shape) {
    const auto corners = domain.elements.vertices[k];
    double *const sums = &at_corners[domain.elements.vertices.start(k)];
    FieldList fields;
    for (const RegionFields *list : lists)
      fields.push_back(&list->of(domain.elements.material(k)));
    const auto spread_evenly = [&](double value) {
      for (unsigned int a = 0; a < corners.size(); ++a)
        sums[a] = cells.mass_of(k, a) * value;
    };
    if (screening.is_flat(k))
      return spread_evenly(value_at(fields, domain.centre_of(k)));

    shape.locate(domain, k);
    shape.measure();
    Interval seen = Mean().seen;
    shape.for_each_part([&](const ElementShape::Part &part) {
      if (part.volume == 0 || findings[k] == gap)
        return;
      const Mean mean =
          screening.is_rough(k) || shape.is_simplex()
              ? over_part(shape, part, fields, screening.is_rough(k) ? screening.effort : Effort{1})
              : at_centroid(shape, part, fields);
      findings[k] = mean.unusable ? gap : mean.is_whole ? findings[k] : uneven;
      shape.spread(part, {mean.terms[1], mean.terms[2], mean.terms[3], mean.terms[4]}, sums);
      seen = hull(seen, mean.seen);
      doubts[k] += std::abs(part.volume) * cells.depth_of(k) * mean.doubt;
    });
    if (findings[k] == gap)
      for (unsigned int a = 0; a < corners.size(); ++a)
        sums[a] = cells.mass_of(k, a) * value_at(fields, domain.points[corners[a]]);
    else if (!shape.is_star ||
             seen.is_point()) // Negative parts could turn the sign of a corner's integral.
      spread_evenly(std::clamp(
          std::accumulate(sums, sums + corners.size(), 0.) / (shape.volume * cells.depth_of(k)),
          seen.low, seen.high));
  }

  /// The terms after the first are the integrals with the part's own hat functions.
  Mean over_part(const ElementShape &shape, const ElementShape::Part &part, const FieldList &fields,
                 const Effort &effort) const {
    const std::array<SpaceVector, 4> slopes = shape.slopes_of(part);
    const unsigned int last = shape.dimension;
    const SpacePoint origin = shape.centre + part.corners[last];
    return mean_over(
        shape.simplex_of(part, time), fields,
        [&](const SpacePoint &point, const Terms &values) {
          Terms terms = {combine(values)};
          for (unsigned int a = 0; a <= last; ++a) {
            const double hat = slopes[a] * (point - origin) + (a == last ? part.volume : 0);
            terms[a + 1] = hat * part.volume > 0 ? terms[0] * domain.depth(point) * hat : 0;
          }
          return terms;
        },
        effort);
  }

  Mean at_centroid(const ElementShape &shape, const ElementShape::Part &part,
                   const FieldList &fields) const {
    const double n = shape.dimension + 1;
    const SpacePoint point = shape.centroid_of(part);
    Mean mean;
    Terms values = {};
    for (unsigned int f = 0; f < fields.size(); ++f)
      if (values[f] = fields[f]->unchecked(point, time); !fields[f]->accepts(values[f]))
        mean.unusable = point;
    const double value = combine(values);
    mean.terms.fill(value * domain.depth(point) * part.volume / n);
    mean.seen = {value, value};
    return mean;
  }

  const CellGraph &cells;
  const CellDomain &domain;
  const Screening &screening;
  const std::vector<const RegionFields *> lists;
  const Combination combine;
  const double time;
  Array<double> at_corners, doubts;
  std::vector<Finding> findings;
};

double first_value(const Terms &values) {
  return values[0];
}

template <typename Term>
Values for_each_vertex(const CellDomain &domain, const Term &term) {
  Values values(domain.partition.n_owned());
  domain.communicator().collectively(
      [&] { for_each_index(values.size(), [&](Index i) { values[i] = term(i); }); });
  return values;
}

Values by_vertex_rule(const CellGraph &cells, const RegionFields &fields, double time) {
  const CellDomain &domain = cells.domain;
  return for_each_vertex(domain, [&](Index i) {
    if (fields.size() == 1)
      return cells.measures[i] * fields[0](domain.points[i], time);
    double sum = 0, value = 0;
    const Field *last = nullptr;
    cells.for_each_corner(i, [&](Index k, unsigned int a) {
      if (const Field &field = fields.of(domain.elements.material(k));
          std::exchange(last, &field) != &field)
        value = field(domain.points[i], time);
      sum += cells.mass_of(k, a) * value;
    });
    return sum;
  });
}

/// The integrals at the vertices, beside those of the vertex rule.
struct Comparison {
  Comparison(const CellDomain &domain, const HatIntegrals &integrals, const Values &lumped)
      : exact(for_each_vertex(domain, [&](Index i) { return integrals.at_vertex(i); })),
        size(domain.communicator().sum(
            sum_over(exact.size(), [&](Index i) { return std::abs(exact[i]); }))),
        missed(std::abs(domain.communicator().sum(
            sum_over(exact.size(), [&](Index i) { return exact[i] - lumped[i]; })))) {}

  Values exact;
  double size, missed;
};

void report(const CellDomain &domain, const RegionFields &fields, const HatIntegrals &integrals,
            double size, const Values &lumped, const Moment &moment) {
  if (const auto where = integrals.near(HatIntegrals::gap))
    warn_of_gap(varying_field(fields), *where, moment);
  judge_integrals(domain, varying_field(fields), integrals.doubt(), size, lumped, moment);
}

} // namespace

Values lump_with_hats(const CellScreener &screener, const RegionFields &fields,
                      const RegionFields *companion, const RegionFields *partner,
                      const Moment &moment) {
  const CellGraph &cells = screener.volumes.cells;
  const CellDomain &domain = cells.domain;
  Values lumped = by_vertex_rule(cells, fields, moment.time);
  if (!fields.depends_on_space())
    return lumped;
  std::vector<const RegionFields *> lists = {&fields, companion, partner};
  lists.erase(std::remove(lists.begin(), lists.end(), nullptr), lists.end());
  const Screening screening = screener.screen(lists, moment.time);
  if (partner == nullptr && screening.worst <= fine_roughness && screener.is_fine())
    return lumped;

  const HatIntegrals integrals(screener, screening, lists, first_value, moment.time);
  Comparison own(domain, integrals, lumped);
  const auto serves_companion = [&] {
    const Comparison other(
        domain, HatIntegrals(screener, screening, {companion, &fields}, first_value, moment.time),
        by_vertex_rule(cells, *companion, moment.time));
    return screening.allows_vertex_rule(other.missed, other.size);
  };
  if (partner == nullptr && screening.allows_vertex_rule(own.missed, own.size) &&
      (companion == nullptr || serves_companion()))
    return lumped;
  report(domain, fields, integrals, own.size, lumped, moment);
  return std::move(own.exact);
}

Values initial_values_with_hats(const CellScreener &screener, const Moment &moment) {
  const CellGraph &cells = screener.volumes.cells;
  const CellDomain &domain = cells.domain;
  const RegionFields &initial = domain.fields.initial_value, &storage = domain.fields.storage;
  // Between regions, each element counts by the storage of its corner.
  const auto at_vertex = [&](Index i) {
    const Field &first = initial.of(domain.elements.material(cells.elements_at[i][0]));
    // The value of a fixed vertex serves only to judge the rule, and need not be finite.
    double value = domain.fixed[i] == 0 ? first(domain.points[i], moment.time)
                                        : first.unchecked(domain.points[i], moment.time),
           capacity = 0;
    if (initial.size() > 1 && domain.fixed[i] == 0)
      cells.for_each_corner(i, [&](Index k, unsigned int a) {
        const Material material = domain.elements.material(k);
        const double weight =
            cells.mass_of(k, a) * storage.of(material)(domain.centre_of(k), moment.time);
        capacity += weight;
        value += weight > 0 ? weight / capacity *
                                  (initial.of(material)(domain.points[i], moment.time) - value)
                            : 0;
      });
    return std::isfinite(value) ? value : 0;
  };
  Values values = for_each_vertex(domain, at_vertex);
  if (!initial.varies_between_vertices())
    return values;
  const Screening screening = screener.screen({&initial}, moment.time);
  if (screening.worst <= fine_roughness && screener.is_fine())
    return values;

  const Values lumped =
      for_each_vertex(domain, [&](Index i) { return cells.measures[i] * values[i]; });
  const HatIntegrals integrals(screener, screening, {&initial}, first_value, moment.time);
  const Comparison plain(domain, integrals, lumped);
  if (screening.allows_vertex_rule(plain.missed, plain.size))
    return values;
  report(domain, initial, integrals, plain.size, lumped, moment);

  const Screening of_both = screener.screen({&initial, &storage}, moment.time);
  const HatIntegrals masses(
      screener, of_both, {&initial, &storage}, [](const Terms &at) { return at[0] * at[1]; },
      moment.time),
      capacities(
          screener, of_both, {&initial, &storage}, [](const Terms &at) { return at[1]; },
          moment.time);
  return for_each_vertex(domain, [&](Index i) {
    const double capacity = capacities.at_vertex(i);
    return capacity > 0 ? masses.at_vertex(i) / capacity : plain.exact[i] / cells.measures[i];
  });
}

void warn_if_sampled_coarsely(const CellScreener &screener, const RegionFields &fields,
                              const Moment &moment) {
  const CellDomain &domain = screener.domain;
  const std::string &name = varying_field(fields).name();
  if (!fields.depends_on_space() || moment.warnings.has("miss " + name))
    return;
  Screening screening = screener.screen({&fields}, moment.time);
  if (screening.worst <= resolved_roughness)
    return;
  // Smooth data that a few points miss take over two radians in a cell.
  constexpr double missed_roughness = 2;
  for (double &roughness : screening.roughness)
    roughness =
        roughness > (has_functions({&fields}) ? 1 : missed_roughness) ? roughness : Screening::flat;
  if (const auto where = HatIntegrals(screener, screening, {&fields}, first_value, moment.time)
                             .near(HatIntegrals::uneven))
    moment.warnings.add("miss " + name, in_quotes(domain.method.name) + " samples " + name +
                                            " at a few points of each cell, but it has a jump or a "
                                            "narrow feature inside one near " +
                                            *where +
                                            ". Refine the mesh, use a Region, or choose 'monotone' "
                                            "or 'sharp', which integrate it.");
}

} // namespace eave
