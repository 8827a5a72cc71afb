#pragma once

#include "schemes/cells/cell_data.h"
#include "schemes/heads.h"
#include "schemes/scheme.h"
#include "schemes/water/element_water.h"

namespace eave {

/// Makes Water of heads. Threads may share it, and all functions are collective.
class DarcyWater {
public:
  /// Refers to the data of the head's problem. The elements suit the flow of these heads.
  DarcyWater(const CellData &of_head, const Heads &typical);

  /// Those of the transport.
  const std::shared_ptr<const ElementChoice> &elements() const { return carrier.elements(); }

  /// The equations are the head's, as the mean of those at the `times`.
  std::shared_ptr<const Water> water_of(const Heads &heads, const Equations &equations,
                                        const std::array<double, 2> &times,
                                        WarningList &warnings) const;

private:
  /// On the elements of the head.
  std::vector<double> gains_of(const Heads &heads, const PairConductance &conductance) const;
  void set_boundary_flows(const Heads &heads, const Equations &equations, Water &water) const;

  const CellData &data;
  const CellVolumes &volumes;
  const ElementWater carrier;
};

} // namespace eave
