#pragma once

#include "schemes/cells/cell_diffusion.h"
#include "schemes/posed/vertex_data.h"

namespace eave {

/// The data of a CellDomain, integrated with the hat functions and summed over periodic images.
class CellData : public VertexData {
public:
  /// Refers to the volumes, and to `forms`, which is null for an edge method.
  CellData(const CellVolumes &on_volumes, const GalerkinForms *forms);

  Flows flows_of_velocity(const Moment &moment) const override;
  LinkDiffusion link_diffusion(const Moment &moment) const override;
  Values integrate(VolumeTerm term, const Moment &moment) const override;
  Values initial_values(const Moment &moment) const override;

  void check(const Moment &moment) const override;

  const CellVolumes &volumes;
  const CellScreener screener;
  /// In the problem of a head, the first assembly leaves these for its flows.
  mutable PairConductance first_conductances;
};

} // namespace eave
