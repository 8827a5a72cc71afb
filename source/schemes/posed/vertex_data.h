#pragma once

#include "schemes/discrete_data.h"
#include "schemes/posed/boundary_terms.h"

namespace eave {

/// The data at the boundary, at wells and in time, which all VertexVolumes take alike.
class VertexData : public DiscreteData {
public:
  const GalerkinForms *galerkin_forms() const override { return galerkin; }
  Flows flows(const Moment &moment) const final;
  void set_drifts_and_transfers(const Moment &moment,
                                std::vector<BoundaryFlux> &boundary) const override;
  void set_supplies(const Moment &moment, std::vector<BoundaryFlux> &boundary) const override;
  std::vector<double> dirichlet_values(double time) const override;
  Signals signals() const override;
  void check(const Moment &moment) const override;

protected:
  /// Refers to the volumes, and to `forms`, which is null for an edge method.
  VertexData(const VertexVolumes &on_volumes, const GalerkinForms *forms, MeanOverPiece rule);

  /// Without the wells, whose pieces may be missing.
  virtual Flows flows_of_velocity(const Moment &moment) const = 0;

  /// The fields of a term, and those that must get the same samples, or null. The solution tends to
  /// source / reaction, which must stay within the range that it has in the data.
  std::pair<const RegionFields &, const RegionFields *> fields_of(VolumeTerm term) const;

private:
  const VertexVolumes &around_vertices;
  const PosedProblem &posed;
  const GalerkinForms *galerkin;
  const MeanOverPiece mean_of;
};

} // namespace eave
