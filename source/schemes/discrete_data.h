#pragma once

#include "schemes/flows.h"
#include "schemes/operator.h"
#include "schemes/water.h"

namespace eave {

/// What is known of a problem's data without evaluating them.
struct DataTraits {
  Form form = Form::conservative;
  Incompressible incompressible = Incompressible::automatic;
  bool has_potential = false, has_dispersion = false;
  /// Whether a source that jumps is integrated with the hat functions of the elements.
  bool has_hat_loads = false;

  enum class Velocity { zero, uniform, varying, sampled, by_cells, of_water };
  Velocity velocity = Velocity::zero;

  double start_time = 0;
  /// What depends on time: the matrix of the steady problem, the storage, the sources or the
  /// supplies of the boundary, and the Dirichlet values. The water is not counted.
  bool transport_varies = false, storage_varies = false, load_varies = false,
       dirichlet_varies = false;
};

/// The coefficients that are integrated over each control volume.
enum class VolumeTerm { reaction, source, storage };

/// For each link: its weight times the diffusion, and that times the fall of the potential along
/// it.
struct LinkDiffusion {
  Array<double> conductance;
  /// Empty without a potential.
  Array<double> drift;
  /// The same for the sizes of the negative weights, if the method keeps those apart.
  Array<double> counter = {}, counter_drift = {};
  /// Whether any rank may have some.
  bool has_counter = false;
  /// For `sharp`: the three rows of the diffusion in each element. If empty, it is a scalar that
  /// the links tell.
  SpaceVectors in_elements = {};
};

/// The terms of a method that integrates over elements by itself, as fluxes between the volumes.
class GalerkinForms {
public:
  virtual ~GalerkinForms() = default;

  struct Transport {
    /// Its diagonal holds the reaction alone.
    Operator matrix;
    /// What the velocity takes from each owned volume into the interior.
    Values net_flow;
  };

  /// `solenoidal` says that the velocity is known to have no divergence.
  virtual Transport transport(const std::vector<BoundaryFlux> &boundary, bool solenoidal,
                              double time) const = 0;
  virtual Operator storage(double time) const = 0;
  virtual Values source(double time) const = 0;
};

/// The data of a problem, integrated over ControlVolumes. It is the other half of the seam. It
/// keeps no time, so threads may share it. A function throws an InputError for a value that is
/// unusable, on all ranks alike.
class DiscreteData {
public:
  virtual ~DiscreteData() = default;

  DataTraits traits;
  /// Null unless a Flow makes the velocity.
  const WaterModel *water = nullptr;

  // These are collective.

  /// As the velocity gives them. Finite elements have none along links.
  virtual Flows flows(const Moment &moment) const = 0;
  virtual LinkDiffusion link_diffusion(const Moment &moment) const = 0;
  /// For each owned volume.
  virtual Values integrate(VolumeTerm term, const Moment &moment) const = 0;
  /// For each owned volume. Those of fixed volumes mean nothing.
  virtual Values initial_values(const Moment &moment) const = 0;

  /// Warns of what the other functions have no occasion to see.
  virtual void check(const Moment &moment) const = 0;

  // Every rank works out all of these by itself.

  virtual void set_drifts_and_transfers(const Moment &moment,
                                        std::vector<BoundaryFlux> &boundary) const = 0;
  /// An `open` piece gets its area times the value that the flow brings.
  virtual void set_supplies(const Moment &moment, std::vector<BoundaryFlux> &boundary) const = 0;
  /// For each of ControlVolumes::dirichlet.
  virtual std::vector<double> dirichlet_values(double time) const = 0;
  virtual Signals signals() const = 0;

  /// Null for an edge method. Their functions neither communicate nor throw on all ranks.
  virtual const GalerkinForms *galerkin_forms() const = 0;
};

} // namespace eave
