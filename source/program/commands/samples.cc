#include "program/commands/samples.h"

#include "base/words.h"

#include <algorithm>

namespace eave {
namespace {

constexpr std::size_t most_probes_drawn = 12;
/// A line gets a thousand intervals for every 256 cells across the mesh: about four to a cell, and
/// at round distances.
constexpr unsigned int line_intervals = 1000;
constexpr double cells_per_line_intervals = 256;

template <int dim>
std::string extent_of_mesh(const Mesh<dim> &mesh) {
  return "the mesh, whose bounding box is " + place(mesh.bounding_box().first) + " to " +
         place(mesh.bounding_box().second);
}

template <int dim>
std::vector<dealii::Point<dim>> points_along(const std::vector<dealii::Point<dim>> &ends,
                                             const Mesh<dim> &mesh) {
  AssertDimension(ends.size(), 2);
  const double cells_across = dim == 2 ? std::sqrt(mesh.n_cells()) : std::cbrt(mesh.n_cells());
  const auto n = line_intervals *
                 static_cast<unsigned int>(std::ceil(cells_across / cells_per_line_intervals));
  std::vector<dealii::Point<dim>> points(n + 1, ends[1]);
  for (unsigned int k = 0; k < n; ++k)
    points[k] = ends[0] + (ends[1] - ends[0]) * k / n;
  return points;
}

template <int dim>
std::vector<dealii::Point<dim>> to_points(const std::vector<Position> &positions) {
  std::vector<dealii::Point<dim>> points(positions.size());
  std::transform(positions.begin(), positions.end(), points.begin(), to_point<dim>);
  return points;
}

} // namespace

template <int dim>
Samples<dim>::Samples(const Mesh<dim> &mesh, const OutputSettings &output, const Section &section) {
  require_dimension(output, section, dim);
  if (!output.probes.empty())
    for (const std::optional<Probe<dim>> &probe : locate(mesh, to_points<dim>(output.probes))) {
      if (!probe)
        section.fail("Probes", "The point " + place(output.probes[probes.size()]) +
                                   " lies outside " + extent_of_mesh(mesh) + ". Move it inside.");
      probes.push_back(*probe);
    }
  if (output.line.empty())
    return;
  line_points = points_along(to_points<dim>(output.line), mesh);
  line_probes = locate(mesh, line_points);
  if (std::none_of(line_probes.begin(), line_probes.end(),
                   [](const auto &probe) { return probe.has_value(); }))
    section.fail("Line", "It lies outside " + extent_of_mesh(mesh) + ". Move it inside.");
}

template <int dim>
std::vector<double> Samples<dim>::at_probes(const dealii::Vector<double> &at_vertices) const {
  std::vector<double> values;
  if (at_vertices.size() == 0)
    return values;
  values.reserve(probes.size());
  for (const Probe<dim> &probe : probes)
    values.push_back(probe.value(at_vertices));
  return values;
}

template <int dim>
Table Samples<dim>::line_table(const Solution &solution,
                               const std::optional<Coefficient<dim>> &exact) const {
  Table table{{"distance", "x", "y", "z"}};
  table.header.resize(1 + dim);
  table.header.emplace_back("u");
  if (exact)
    table.header.emplace_back("exact");
  const dealii::Vector<double> &head = head_of(solution);
  if (head.size() > 0)
    table.header.emplace_back("head");
  for (std::size_t k = 0; k < line_points.size(); ++k)
    if (const std::optional<Probe<dim>> &probe = line_probes[k]) {
      const dealii::Point<dim> &point = line_points[k];
      std::vector<TableEntry> &row = table.rows.emplace_back(1, point.distance(line_points[0]));
      for (unsigned int d = 0; d < dim; ++d)
        row.emplace_back(point[d]);
      row.emplace_back(probe->value(solution.values));
      if (exact)
        row.emplace_back((*exact)(point, solution.time));
      if (head.size() > 0)
        row.emplace_back(probe->value(head));
    }
  return table;
}

template <int dim>
Plot Samples<dim>::line_plot(const Solution &solution,
                             const std::optional<Coefficient<dim>> &exact) const {
  Assert(!line_points.empty(), dealii::ExcMessage("There is no line to plot."));
  Plot plot{"From " + place(line_points.front()) + " to " + place(line_points.back()),
            "distance",
            "u",
            {{exact ? "computed" : "", {}}}};
  if (exact)
    plot.curves.push_back({"exact", {}, true});
  const double gap = std::nan("");
  for (std::size_t k = 0; k < line_points.size(); ++k) {
    const std::optional<Probe<dim>> &probe = line_probes[k];
    const double distance = line_points[k].distance(line_points[0]);
    plot.curves[0].points.push_back({distance, probe ? probe->value(solution.values) : gap});
    if (exact)
      plot.curves[1].points.push_back(
          {distance, probe ? (*exact)(line_points[k], solution.time) : gap});
  }
  return plot;
}

template class Samples<2>;
template class Samples<3>;

const dealii::Vector<double> &head_of(const Solution &solution) {
  static const dealii::Vector<double> none;
  return solution.flow ? solution.flow->head : none;
}

void History::record(const Solution &solution, const std::vector<double> &probe_values) {
  const auto [least, largest] = std::minmax_element(solution.values.begin(), solution.values.end());
  const Balance &balance = solution.balance;
  std::vector<std::pair<std::string, double>> entries = {
      {"t", solution.time},        {"min", *least},
      {"max", *largest},           {"integral", solution.integral},
      {"source", balance.source},  {"reaction", balance.reaction},
      {"storage", balance.storage}};
  for (const auto &[name, flow] : balance.outflow)
    entries.emplace_back("outflow_" + name, flow);
  for (const auto &[name, flow] : balance.wells)
    entries.emplace_back("well_" + name, flow);
  entries.emplace_back("imbalance", balance.imbalance);
  for (std::size_t k = 0; k < probe_values.size(); ++k)
    entries.emplace_back("probe_" + std::to_string(k + 1), probe_values[k]);

  rows.header.clear();
  rows.rows.emplace_back();
  for (const auto &[name, value] : entries) {
    rows.header.push_back(name);
    rows.rows.back().emplace_back(value);
  }
}

Plot History::plot(const std::vector<Position> &probes) const {
  Plot result{"Probes", "t", "u"};
  for (std::size_t k = 0; k < std::min(probes.size(), most_probes_drawn); ++k) {
    Curve curve{place(probes[k]), {}};
    for (const std::vector<TableEntry> &row : rows.rows)
      curve.points.push_back(
          {std::get<double>(row[0]), std::get<double>(row[row.size() - probes.size() + k])});
    result.curves.push_back(curve);
  }
  return result;
}

} // namespace eave
