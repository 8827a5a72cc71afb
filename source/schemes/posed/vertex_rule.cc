#include "schemes/posed/vertex_rule.h"

#include "base/words.h"

namespace eave {
namespace {

/// All rough cells together may look at so many pieces, which takes some seconds. The limits are
/// for one simplex.
constexpr double piece_budget = 4e6, fewest_pieces = 64, most_pieces = 8192,
                 most_solid_pieces = 16384;
constexpr double largest_miss = 0.05;
/// Mean::doubt is some ten times the error.
constexpr double largest_doubt = 0.1;
/// Data with no more than a period or so across the domain have no small feature. What the vertex
/// rule misses of them is the error of a coarse mesh, and may be larger. So one rule serves on all
/// meshes of a study, as its orders need.
constexpr double broad_roughness = 8, broad_cell_roughness = 1, broad_tolerance = 0.05;

} // namespace

void Screening::share_effort(double n_simplices, unsigned int dimension) {
  effort.max_pieces = std::clamp(piece_budget / (1 + n_simplices), fewest_pieces,
                                 dimension == 3 ? most_solid_pieces : most_pieces);
}

bool Screening::allows_vertex_rule(double missed, double size) const {
  const bool is_broad = overall <= broad_roughness;
  return worst <= (is_broad ? broad_cell_roughness : resolved_roughness) &&
         missed <= (is_broad ? broad_tolerance : vertex_rule_tolerance) * size;
}

double roughness_over(const Field &field, const SpacePoint &lower, const SpacePoint &upper,
                      double time) {
  if (field.is_by_vertices())
    return 0;
  const Survey found = survey(*field.formula(), at_time(lower, time), at_time(upper, time));
  return found.is_open()          ? std::numeric_limits<double>::infinity()
         : found.range.is_point() ? Screening::flat
                                  : found.roughness;
}

Screening screen_domain(const PosedProblem &posed, const std::vector<const RegionFields *> &lists,
                        double time) {
  const auto [lower, upper] = posed.view.bounding_box();
  Screening result;
  for (const RegionFields *fields : lists)
    for (const Field &field : *fields)
      if (field.depends_on_space() && !is_function(field))
        result.worst = result.overall =
            std::max(result.overall, roughness_over(field, lower, upper, time));
  return result;
}

bool has_functions(const std::vector<const RegionFields *> &lists) {
  return std::any_of(lists.begin(), lists.end(), [](const RegionFields *fields) {
    return std::any_of(fields->begin(), fields->end(), is_function);
  });
}

const Field &varying_field(const RegionFields &fields) {
  const auto found =
      std::find_if(fields.begin(), fields.end(), std::mem_fn(&Field::depends_on_space));
  return found == fields.end() ? fields[0] : *found;
}

void warn_of_gap(const Field &field, const std::string &where, const Moment &moment) {
  moment.warnings.add(
      "gap in " + field.name(),
      field.name() +
          " is not finite, or has a sign that it must not have, between the vertices near " +
          where + ". Only its values at the vertices count there.");
}

void warn_of_conduit(const Field &field, const std::string &where, const Moment &moment) {
  moment.warnings.add("conduit",
                      field.name() + " has a layer near " + where +
                          " that conducts well, is thinner than the cells, and runs askew to "
                          "their edges. What passes across it is right, "
                          "but what passes along it is lost. Let lines of the mesh follow it.");
}

void judge_integrals(const PosedProblem &posed, const Field &field, double doubt, double size,
                     const Values &lumped, const Moment &moment) {
  const auto warn = [&](const std::string &predicate) {
    const std::string text = field.name() + " " + predicate;
    moment.warnings.add(text, text);
  };
  if (doubt > largest_doubt * size)
    warn("is too rough for its integral to be found to 1 %. Smooth it, or refine the mesh.");
  if (size == 0 &&
      posed.partition.first_where([&](Index i) { return posed.fixed[i] == 0 && lumped[i] != 0; }))
    warn(std::string("differs from 0 only on ") +
         (posed.view.dimension == 3 ? "surfaces, on " : "") +
         "lines or at points, which hold nothing. Give it some width.");
}

void warn_of_miss(const Method &method, const std::string &subject, const Totals &totals,
                  const Moment &moment) {
  if (std::abs(totals.found - totals.exact) > largest_miss * totals.size)
    moment.warnings.add("miss " + subject, in_quotes(method.name) + " samples " + subject +
                                               " too coarsely: it finds an integral of " +
                                               number(totals.found, 3) + " where there is " +
                                               number(totals.exact, 3) +
                                               ". Refine the mesh, use a Region, or choose "
                                               "'monotone' or 'sharp', which integrate it.");
}

double barrier_factor(const Simplex &edge, const Field &potential, const Effort &effort) {
  const double time = edge.corners[0][time_variable];
  const double first = potential(in_space(edge.corners[0]), time),
               second = potential(in_space(edge.corners[1]), time);
  const double top = std::max(first, second), fall = std::abs(first - second);
  const Mean mean = mean_over(
      edge, {&potential},
      [top](const SpacePoint &, const Terms &values) { return Terms{std::exp(values[0] - top)}; },
      effort);
  const double factor = (fall > 0 ? -std::expm1(-fall) / fall : 1) / mean.terms[0];
  return mean.unusable || !std::isfinite(factor) ? 1 : factor;
}

} // namespace eave
