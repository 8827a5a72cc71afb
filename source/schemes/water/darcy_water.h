#pragma once

#include "schemes/cells/cell_data.h"
#include "schemes/cells/cell_diffusion.h"
#include "schemes/heads.h"
#include "schemes/scheme.h"
#include "schemes/water/flipped_triangles.h"

namespace eave {

/// Makes Water of heads. Threads may share it, and all functions are collective.
class DarcyWater {
public:
  /// Refers to the data of the head's problem. The elements suit the flow of these heads.
  DarcyWater(const CellData &of_head, const Heads &typical, WarningList &warnings);

  /// Those of the transport.
  const std::shared_ptr<const ElementChoice> &elements() const { return flipped.elements; }

  /// The equations are the head's, as the mean of those at the `times`.
  std::shared_ptr<const Water> water_of(const Heads &heads, const Equations &equations,
                                        const std::array<double, 2> &times,
                                        WarningList &warnings) const;

private:
  /// On the elements of the head.
  std::vector<double> gains_of(const Heads &heads, const PairConductance &conductance) const;
  std::vector<SpaceVector> velocities_in(const ElementChoice &choice,
                                         const std::vector<double> &gains) const;
  std::vector<SpaceVector> in_cells(const std::vector<SpaceVector> &velocities) const;
  void set_boundary_flows(const Heads &heads, const Equations &equations, Water &water) const;

  const CellData &data;
  const CellVolumes &volumes;
  const CellDomain &domain;
  const ElementChoice &own;
  const PairConductance at_start;
  const FlippedTriangles flipped;
};

} // namespace eave
