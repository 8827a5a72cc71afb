#pragma once

#include "solvers/projection.h"

namespace eave {

/// Assembles the transport of a scheme, and corrects the flows first where Problem::incompressible
/// asks for that. What the correction factorises is kept for later times.
class Assembler {
public:
  explicit Assembler(const Scheme &of_scheme) : scheme(of_scheme), projection(of_scheme) {}

  /// At the time that the fields were last set to. Returns what was done with the flows, in a
  /// sentence for the user, or nothing if there is nothing to say. Collective.
  std::string assemble_transport(Equations &equations);

private:
  const Scheme &scheme;
  Projection projection;
};

} // namespace eave
