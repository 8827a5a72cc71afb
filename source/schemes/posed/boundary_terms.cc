#include "schemes/posed/boundary_terms.h"

#include <map>

namespace eave {
namespace {

/// The samples of a function lie a little inside a piece. A limit that differs from the value at
/// the vertex by more than this share of the piece's values is across a jump.
constexpr double least_jump_at_vertex = 1e-4;
/// A feature between two vertices is hidden if it rises past both by this share of the spread of
/// the section's values.
constexpr double hidden_share = 0.5;

/// Enough to come upon a spot a twentieth of a face wide.
constexpr Effort effort_on_faces{128};

/// A section's value and its coefficient.
using ValuePair = std::array<double, 2>;

/// The two rules on the pieces of one section.
class SectionData {
public:
  SectionData(const VertexVolumes &on_volumes, const MeanOverPiece &rule, Index section,
              const Moment &when)
      : volumes(on_volumes),
        mean_of(rule),
        posed(volumes.posed),
        moment(when),
        fields{&posed.fields.section_value[section], &posed.fields.section_coefficient[section]},
        is_open(posed.markers.section_types[section] == BoundaryType::open) {}

  void add(std::size_t piece, double area) {
    ValuePair at_vertex;
    for (unsigned int f = 0; f < 2; ++f)
      at_vertex[f] = (*fields[f])(posed.position(volumes.vertex_of_piece(piece)), moment.time);
    ValuePair mean = at_vertex;
    if (fields[0]->depends_on_space() || fields[1]->depends_on_space())
      integrate(piece, at_vertex, mean);
    for (unsigned int f = 0; f < 2; ++f) {
      missed[f] += area * (at_vertex[f] - mean[f]);
      exact[f] += area * mean[f];
      size[f] += std::abs(area * mean[f]);
    }
    pieces.push_back(piece);
    at_vertices.push_back(at_vertex);
    means.push_back(mean);
  }

  /// Calls `take(piece, values)`.
  template <typename Take>
  void finish(const Take &take) const {
    bool by_means = !is_smooth;
    for (unsigned int f = 0; f < 2; ++f) {
      by_means = by_means || std::abs(missed[f]) > vertex_rule_tolerance * size[f];
      if (!posed.method.guaranteed() && !is_resolved)
        warn_of_miss(posed.method, fields[f]->name(), {exact[f] + missed[f], exact[f], size[f]},
                     moment);
    }
    for (std::size_t k = 0; k < pieces.size(); ++k)
      take(pieces[k], by_means && posed.method.guaranteed() ? means[k] : at_vertices[k]);
  }

private:
  /// The value of an open piece counts where the flow enters.
  void integrate(std::size_t piece, ValuePair &at_vertex, ValuePair &result) {
    const BoundaryFacet &facet = volumes.facet_of(piece);
    const Material material = posed.material_of(facet.cell);
    const bool by_flow = is_open && !posed.is_sampled(material);
    FieldList list = fields;
    if (by_flow) {
      list.resize(1);
      for (unsigned int d = 0; d < posed.view.dimension; ++d)
        list.push_back(&posed.fields.velocity[d].of(material));
    }
    const Mean mean = mean_of(
        piece, list,
        [&](const SpacePoint &point, const Terms &values) {
          const double weight =
              posed.depth(point) *
              (by_flow ? std::max(0., -(SpacePoint(values[1], values[2], values[3]) * facet.normal))
                       : 1);
          return Terms{weight * values[0], by_flow ? 0 : weight * values[1], weight};
        },
        moment.time);
    if (mean.unusable)
      return warn_of_gap(*fields[0], posed.view.place(*mean.unusable), moment);
    if (!(mean.terms[2] > 0))
      return;
    is_smooth = is_smooth && mean.is_whole;
    is_resolved = is_resolved && mean.is_whole;
    for (unsigned int f = 0; f < (by_flow ? 1 : 2); ++f) {
      result[f] = mean.terms[f] / mean.terms[2];
      const double limit = mean.at_corners[0][f];
      if (std::abs(limit - at_vertex[f]) <=
          least_jump_at_vertex * (std::abs(limit) + std::abs(result[f])))
        continue;
      is_resolved = false;
      if (posed.method.guaranteed())
        at_vertex[f] = limit;
    }
  }

  const VertexVolumes &volumes;
  const MeanOverPiece &mean_of;
  const PosedProblem &posed;
  const Moment &moment;
  const FieldList fields;
  const bool is_open;
  std::vector<std::size_t> pieces;
  std::vector<ValuePair> at_vertices, means;
  ValuePair missed = {}, exact = {}, size = {};
  /// Whether the data are smooth within each piece, and across the vertices too.
  bool is_smooth = true, is_resolved = true;
};

/// Sets a term of the pieces whose type is `wanted`, from one of a ValuePair.
template <typename Wanted>
void set_term(const VertexVolumes &volumes, const MeanOverPiece &mean_of, const Moment &moment,
              const Wanted &wanted, unsigned int which, double BoundaryFlux::*term,
              std::vector<BoundaryFlux> &boundary) {
  AssertDimension(boundary.size(), volumes.boundary.size());
  std::map<Index, SectionData> sections;
  for (std::size_t k = 0; k < volumes.n_facet_pieces(); ++k)
    if (const Index section = boundary[k].section; wanted(volumes.sections[section].type))
      sections.try_emplace(section, volumes, mean_of, section, moment)
          .first->second.add(k, boundary[k].area);
  for (const auto &[section, data] : sections)
    data.finish([&](std::size_t k, const ValuePair &values) {
      boundary[k].*term = boundary[k].area * values[which];
    });
}

} // namespace

void set_boundary_transfers(const VertexVolumes &volumes, const MeanOverPiece &mean_of,
                            const Moment &moment, std::vector<BoundaryFlux> &boundary) {
  const auto is_robin = [](BoundaryType type) { return type == BoundaryType::robin; };
  set_term(volumes, mean_of, moment, is_robin, 1, &BoundaryFlux::transfer, boundary);
}

void set_boundary_supplies(const VertexVolumes &volumes, const MeanOverPiece &mean_of,
                           const Moment &moment, std::vector<BoundaryFlux> &boundary) {
  const auto supplies = [](BoundaryType type) {
    return type != BoundaryType::dirichlet && type != BoundaryType::outflow;
  };
  set_term(volumes, mean_of, moment, supplies, 0, &BoundaryFlux::supply, boundary);
}

void check_dirichlet_values(const VertexVolumes &volumes, const Moment &moment) {
  const PosedProblem &posed = volumes.posed;
  struct Findings {
    Interval seen = Mean().seen;
    double hidden = 0;
    SpacePoint where;
  };
  std::map<Index, Findings> sections;
  for (const BoundaryFacet &facet : volumes.facets) {
    const Index section = volumes.boundary[facet.first_piece].section;
    if (volumes.sections[section].type != BoundaryType::dirichlet ||
        posed.fields.section_value[section].formula() == nullptr ||
        !posed.fields.section_value[section].depends_on_space())
      continue;
    const Field &field = posed.fields.section_value[section];
    Interval ends = Mean().seen;
    for (const Index vertex : facet.vertices) {
      const double value = field.unchecked(posed.position(vertex), moment.time);
      ends = hull(ends, {value, value});
    }
    Findings &found = sections[section];
    found.seen = hull(found.seen, ends);
    for (unsigned int k = 0; k < VertexVolumes::n_simplices(facet); ++k) {
      const Mean mean = mean_over(
          volumes.simplex_of(facet, k, moment.time), {&field},
          [](const SpacePoint &, const Terms &values) { return values; },
          facet.vertices.size() == 2 ? Effort() : effort_on_faces);
      if (mean.unusable)
        continue;
      found.seen = hull(found.seen, mean.seen);
      // On a curved boundary, a smooth value differs along a chord too.
      if (const double hidden = std::max(mean.seen.high - ends.high, ends.low - mean.seen.low);
          hidden > found.hidden && (!mean.is_whole || mean.seen.is_point())) {
        found.hidden = hidden;
        found.where = facet.middle;
      }
    }
  }
  for (const auto &[section, found] : sections)
    if (const std::string &name = posed.fields.section_value[section].name();
        found.hidden > hidden_share * found.seen.width())
      moment.warnings.add("hidden " + name,
                          name + " has a feature between " +
                              (posed.view.dimension == 2 ? "two" : "the") + " vertices, near " +
                              posed.view.place(found.where) +
                              ". A Dirichlet value counts only at vertices, so it is lost. Refine "
                              "the mesh there, or give it as a flux.");
}

} // namespace eave
