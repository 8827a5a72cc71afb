#pragma once

#include <eave/mesh/probe.h>

#include "output/plots/pictures.h"
#include "output/tables.h"
#include "program/parameters/settings.h"

namespace eave {

/// The places at which a solution is reported: the probes, and points along the line.
template <int dim>
class Samples {
public:
  /// Throws an InputError if a probe, or all of the line, lies outside the mesh or in another
  /// dimension.
  Samples(const Mesh<dim> &mesh, const OutputSettings &output, const Section &section);

  /// One for each probe, or none if there are no values.
  std::vector<double> at_probes(const dealii::Vector<double> &values) const;

  /// The columns `distance`, `x`, `y`, in 3D `z`, `u` and, if there are any, `exact` and `head`,
  /// for the points of the line that lie in the mesh.
  Table line_table(const Solution &solution, const std::optional<Coefficient<dim>> &exact) const;
  /// The same, with gaps where the line leaves the mesh.
  Plot line_plot(const Solution &solution, const std::optional<Coefficient<dim>> &exact) const;

private:
  std::vector<Probe<dim>> probes;
  std::vector<dealii::Point<dim>> line_points;
  std::vector<std::optional<Probe<dim>>> line_probes;
};

/// At the vertices. It is empty unless a Flow has found one.
const dealii::Vector<double> &head_of(const Solution &solution);

/// The range, the balance and the probes of a transient run at the times of its snapshots.
class History {
public:
  void record(const Solution &solution, const std::vector<double> &probe_values);

  const Table &table() const { return rows; }
  /// The probes over time.
  Plot plot(const std::vector<Position> &probes) const;

private:
  Table rows;
};

} // namespace eave
