#pragma once

#include "schemes/water/flipped_triangles.h"

namespace eave {

/// Carries water from the elements on which it is found to those of the transport.
class ElementWater {
public:
  /// Refers to the domain, which must have its `chosen` elements. Those of the transport suit the
  /// flow with the `typical` gains.
  ElementWater(const CellDomain &of_water, const std::vector<double> &typical);

  const std::shared_ptr<const ElementChoice> &elements() const { return flipped.elements; }
  /// Whether those are other than the domain's.
  bool has_flips() const { return !flipped.is_empty(); }

  /// The gains and the velocities, from the gains on the domain's elements.
  Water water_of(std::vector<double> gains) const;

private:
  std::vector<SpaceVector> velocities_in(const ElementChoice &choice,
                                         const std::vector<double> &gains) const;
  std::vector<SpaceVector> in_cells(const std::vector<SpaceVector> &velocities) const;

  const CellDomain &domain;
  const ElementChoice &own;
  const FlippedTriangles flipped;
};

/// Water::gains on a domain's `chosen` elements, where `flow(k, a, b)` passes from corner a to a
/// lower one. Collective.
std::vector<double> gains_of_flows(
    const CellDomain &domain,
    const std::function<double(Index k, unsigned int a, unsigned int b)> &flow);

/// A term of the Water, from that of each owned volume. Collective.
std::vector<double> gathered(const Partition &partition, const Values &values);

} // namespace eave
