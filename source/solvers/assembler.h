#pragma once

#include "schemes/scheme.h"
#include "solvers/projection.h"

namespace eave {

/// Assembles the transport of a scheme, and corrects the flows first where Problem::incompressible
/// asks for that. What the correction factorises and finds is kept for later times.
class Assembler {
public:
  explicit Assembler(const Scheme &of_scheme) : scheme(of_scheme), projection(scheme.volumes) {}

  /// Returns what was done with the flows, in a sentence for the user, or nothing. Collective.
  std::string assemble_transport(const Moment &moment, Equations &equations);

  /// The correction alone. It leaves Flows::has_divergence false only if the flows stand for a
  /// velocity that has none.
  std::string correct(const Moment &moment, Flows &flows);

private:
  /// That for a given velocity with wells that carry water, and for a Flow.
  std::string fit_to_wells(const Moment &moment, Flows &flows);
  void close_water(Flows &flows);

  const Scheme &scheme;
  Projection projection;
  /// If the transport varies: the last flows as they came, and as they were corrected.
  std::optional<Flows> given, corrected;
};

} // namespace eave
