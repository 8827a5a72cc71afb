#pragma once

#include "schemes/discrete_data.h"
#include "schemes/method.h"

namespace eave {

/// The steady equations at one time, `transport` u = `load`, in the rows of all owned volumes, with
/// their terms kept apart for the balance.
struct Equations {
  /// Its diagonal is `reaction` plus the coefficients of the boundary. For `sharp` it is an
  /// M-matrix.
  Operator transport;
  /// `source` plus the supplies of the boundary.
  Values load;
  /// This includes minus the `surplus`, or in the advective form minus all the divergence.
  Values reaction;
  Values source;
  std::vector<BoundaryFlux> boundary;
  /// The coefficients' own integrals over the volumes, if `reaction` and `source` are not those.
  Values lumped_reaction = {}, lumped_source = {};

  /// For the target of `sharp`: the conductances before fitting, Flows::in_elements and
  /// within_elements, LinkDiffusion::in_elements, and what the flows take out of each owned volume.
  Array<double> conductances = {};
  SpaceVectors velocities = {};
  Array<double> element_flows = {};
  SpaceVectors tensors = {};
  Values divergence = {};

  /// Whether the method keeps negative weights apart. If so, the sum of LinkDiffusion::counter at
  /// each owned volume.
  bool has_counter = false;
  Values counter_sums = {};
  /// For the target of `sharp`: what bounded_part() has added to each conductance.
  Array<double> raised = {};
  /// For each owned volume, or empty. The `dilution` is water that enters with no matter. The
  /// `surplus` has the volume's own value: it is what the store releases, if that `stores_water`,
  /// and what the flows of a Flow miss.
  Values dilution = {}, surplus = {};
  bool stores_water = false;
  /// Whether the problem is one whose transport neither gathers nor thins a constant, but for a
  /// dilution.
  bool keeps_constants = false;
  /// That of the transport.
  double time = 0;

  const Values &decay() const { return lumped_reaction.empty() ? reaction : lumped_reaction; }
  const Values &production() const { return lumped_source.empty() ? source : lumped_source; }
  double dilution_at(Index i) const { return dilution.empty() ? 0 : dilution[i]; }
  double surplus_at(Index i) const { return surplus.empty() ? 0 : surplus[i]; }
};

/// Raises the negative conductances to 0, which leaves an M-matrix.
Operator bounded_part(Operator transport);

/// Assembles the equations of any method. It refers to
/// the volumes and the data. All functions are collective.
struct Scheme {
  const Method method;
  const ControlVolumes &volumes;
  const DiscreteData &data;

  /// Without a velocity, `sharp` is `monotone`.
  bool has_target() const {
    return method.limited() && data.traits.velocity != DataTraits::Velocity::zero;
  }

  /// Whether the transport is a target for `monotone` to repair, since it is no M-matrix.
  /// Collective.
  bool needs_repair(const Equations &equations) const;

  /// Sets all but the load and the source.
  void assemble_transport(Flows flows, const Moment &moment, Equations &equations) const;
  /// The boundary must have its flows.
  void assemble_load(const Moment &moment, Equations &equations) const;
  Operator storage(const Moment &moment) const;

  /// Writes DiscreteData::dirichlet_values() into `u`, ghosts included.
  void set_dirichlet_values(const std::vector<double> &values, Values &u) const;
};

} // namespace eave
