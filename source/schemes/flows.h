#pragma once

#include "schemes/control_volumes.h"

namespace eave {

/// A wall whose coordinates or velocities were saved in single precision lets this share of the top
/// speed through.
inline constexpr double grazing_share = 1e-6;

/// A piece of boundary with its terms at one time. All are integrals over the piece.
struct BoundaryFlux : BoundaryPiece {
  /// Of velocity . n, and of the drift of the potential.
  double flow = 0;
  double drift = 0;
  /// Of a Robin condition's coefficient.
  double transfer = 0;
  /// Through the piece leaves `coefficient` u - `supply`. Both are 0 on a Dirichlet face.
  double coefficient = 0;
  double supply = 0;
  /// Whether its face is of type flux, with the value 0, and no inlet that opens later.
  bool is_sealed = false;
};

/// What the velocity carries along each link, weight times velocity . edge, and through each piece
/// of ControlVolumes::boundary.
struct Flows {
  Array<double> along_links;
  std::vector<BoundaryFlux> boundary;
  /// False if the velocity is known to have none, so that any defect of the flows is the scheme's.
  bool has_divergence = false;
  /// For `sharp`: the velocity and the drift in each element. It is 0 where the drift is the
  /// faster.
  SpaceVectors in_elements = {};
  /// The flows of that alone, element after element: from the higher corner of each pair_slot() to
  /// the lower. If empty, they are those of linear finite elements.
  Array<double> within_elements = {};
  /// In the problem that finds the water of a given velocity: what each element adds to the link of
  /// a pair of its corners, from a to b. It may be empty.
  std::function<double(Index k, unsigned int a, unsigned int b)> of_pairs = {};
  /// For each owned volume, or empty: the water that enters with no matter, and that which the
  /// store releases with the volume's own value.
  Values recharge = {}, released = {};
};

/// The flows of each owned volume, summed: what they take away beyond what the recharge and the
/// store bring, and their sizes.
struct Divergence {
  Divergence(const Graph &graph, const Flows &flows);

  /// Whether at no volume more than this part of the flows is unaccounted for. Collective.
  bool is_below(const Communicator &communicator, double part) const;
  /// The part of all flows that is. Collective.
  double overall(const Communicator &communicator) const;

  Values net, size;
};

/// The speed through the boundary below which a flow is taken to run along it.
double grazing_speed(const std::vector<BoundaryFlux> &boundary);
/// The speed through the boundary that is no more than the rounding errors of the flows.
double round_off_speed(const std::vector<BoundaryFlux> &boundary);

} // namespace eave
