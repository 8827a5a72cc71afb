#pragma once

#include "schemes/scheme.h"

namespace eave {

/// Rates that were typed with four digits balance to this share of their sizes.
constexpr double typed_load = 1e-4;

/// The sets of volumes that conductances join to each other, but to no held head and no store.
/// Water must balance in each, and its head is fixed only up to a constant. All functions but
/// first_volume() are collective.
class ClosedBasins {
public:
  /// Refers to the volumes. `capacities` may be empty.
  ClosedBasins(const ControlVolumes &of_volumes, const Operator &conductances,
               const Values &capacities);

  /// The local volumes that have a Dirichlet value, and one of each basin.
  std::vector<char> held;

  /// One in a basin that has more than that, if there is any.
  std::optional<Index> first_volume() const { return example; }

  /// Makes the load of each basin sum to 0, if quadrature or a few digits explain what it lacks,
  /// and else throws a SolveError. It scales the recharge and the inflows, or without those the
  /// wells.
  void balance(Equations &equations, WarningList &warnings) const;
  /// Moves the head of each basin until it has the mean of `wanted`.
  void level(const Values &wanted, Values &head) const;

private:
  template <typename Term>
  std::vector<double> sums(const Term &term) const;

  const ControlVolumes &volumes;
  /// The basin of each volume, or `invalid_index`, and the held volume of each basin.
  std::vector<Index> basins, roots;
  std::optional<Index> example;
};

/// Says that water has nowhere to come from or to go, on the piece of the mesh whose volumes
/// `is_inside` accepts, where `excess` more enters than leaves. The remedy is left to the caller.
std::string describe_closed_basin(const ControlVolumes &volumes, Index volume, double excess,
                                  const std::function<bool(Index)> &is_inside);

} // namespace eave
