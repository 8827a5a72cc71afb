#pragma once

#include "schemes/data/screening.h"
#include "schemes/posed/vertex_data.h"
#include "schemes/weights/planar_volumes.h"

namespace eave {

/// The data of a Domain, integrated over the cells of the vertices and summed over periodic images.
class PlanarData : public VertexData {
public:
  /// Refers to the volumes, and to `forms`, which is null for an edge method.
  PlanarData(const PlanarVolumes &on_volumes, const GalerkinForms *forms);

  Flows flows_of_velocity(const Moment &moment) const override;
  LinkDiffusion link_diffusion(const Moment &moment) const override;
  Values integrate(VolumeTerm term, const Moment &moment) const override;
  Values initial_values(const Moment &moment) const override;
  void check(const Moment &moment) const override;

private:
  const PlanarVolumes &volumes;
  const Domain &domain;
  const Screener screener;
};

} // namespace eave
