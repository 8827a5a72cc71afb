#pragma once

#include "problem/formula/formula.h"
#include "schemes/lists.h"
#include "schemes/space_vector.h"
#include "schemes/warning_list.h"

namespace eave {

/// How data change in time, which is the same on every rank.
struct Signals {
  /// Each depends on t alone.
  std::vector<Formula> formulas;
  /// Gives a coefficient's values at some places.
  using Sampler = std::function<std::vector<double>(double time)>;
  std::vector<Sampler> samplers;
  /// The times at which data have a row or a record.
  std::vector<double> stops = {};
};

/// The motion of the water that a Flow has found, in a steady state or as the mean over a step. All
/// terms are water in a unit of time. Every rank holds all of it, by global numbers, and a list of
/// terms that are all 0 may be empty.
struct Water {
  /// The vertices of each element, and for each of those what the element brings it: the integral
  /// of velocity . grad(hat).
  std::shared_ptr<const Lists> corners;
  std::vector<double> gains;
  /// In each element, and in each cell of the mesh.
  std::vector<SpaceVector> velocities, cell_velocities;

  /// What leaves through each piece on a face, and each piece of a well that has a rate.
  std::vector<double> through_faces, through_wells;
  /// What the recharge brings each volume, and what its store releases.
  std::vector<double> recharge, released;
  /// Whether the head was found on other elements, so that the transport must integrate the
  /// recharge itself.
  bool shares_recharge_anew = false;

  /// In each volume, at the end of the step. It may be empty.
  std::vector<double> head;
  /// The share of each element, and of each volume, that holds water. Empty if all are full.
  std::vector<double> wet_elements, wet_volumes;
};

/// The water in one run through time. All functions are collective.
class WaterCourse {
public:
  virtual ~WaterCourse() = default;

  virtual std::shared_ptr<const Water> at_start(WarningList &warnings) = 0;
  /// Over a step in which the data are smooth. If nothing has changed, it returns the last one
  /// again. Throws a SolveError if water has nowhere to go or to come from.
  virtual std::shared_ptr<const Water> advance(const std::shared_ptr<const Water> &before,
                                               double start, double step,
                                               WarningList &warnings) = 0;
};

/// A Flow on a mesh, or a given velocity that is fitted to the wells. Threads may share it.
class WaterModel {
public:
  virtual ~WaterModel() = default;

  /// In the steady state at the start, or else as the initial head drives it.
  std::shared_ptr<const Water> first;
  /// If there is no steady state, a sentence that says why.
  std::string obstacle;
  /// Whether the water may change in time, and whether it then depends on its past.
  bool varies = false, remembers = false;
  /// No streamline closes in a flow down a head.
  bool may_circulate = false;
  Signals signals;
  /// For the user.
  std::vector<std::string> notes, warnings;

  /// Only if it varies. It refers to the model.
  virtual std::unique_ptr<WaterCourse> course() const = 0;
};

} // namespace eave
