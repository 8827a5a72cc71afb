#pragma once

#include "schemes/scheme.h"

namespace eave {

/// The correction of `sharp`: on each edge it takes back the diffusion that fitting added, as far
/// as no new extreme can come of it. All functions are collective.
class Limiter {
public:
  explicit Limiter(const Scheme &of_scheme);

  /// Takes the strength of the correction from these equations.
  void adapt_to(const Equations &equations);

  /// What the correction takes from each owned vertex. The ghosts of `u` must be up to date.
  void net_fluxes(const Values &u, Values &net);
  /// What it sends along each link.
  void link_fluxes(const Values &u, Array<double> &fluxes);
  /// Cuts back those of the given fluxes that could make a new extreme at `u`, and sums them as
  /// net_fluxes() does. Between `lower` and `upper`, extremes of the size `slack` may pass.
  void restrain(const Values &u, double lower, double upper, double slack, Array<double> &fluxes,
                Values &net);

private:
  /// The gradient at a vertex, and the extremes over it and its neighbours.
  struct Surroundings {
    double slope_x, slope_y, low, high;
  };

  /// Calls `visit(link, corner, side)` for the two links of row i in a triangle, with the corner
  /// that faces the link, and +1/2 if that lies to the left or else -1/2.
  template <typename Visit>
  void for_links_in(Index triangle, Index i, const Visit &visit) const;
  Values outflow_layers(const Equations &equations) const;
  /// From the triangles at i that no layer touches. False if those are too few.
  bool set_gradient_weights(Index i);
  void survey(const Values &u);
  /// How much more (or less) than the upwind value may pass: no more than `steepness` times the
  /// step behind the upwind vertex, and than keeps the downwind one among its neighbours.
  double room(Index up, Index down, bool more, double steepness, const Values &u) const;
  double flux(Index i, Index link, const Values &u) const;

  const Scheme &scheme;
  const Graph &graph;
  /// For each link: what u_j - u_i adds to the area-weighted gradient at i.
  Array<std::array<double, 2>> gradient_weights;
  /// How far the centre of its Voronoi face lies to the left of its midpoint, in lengths of the
  /// edge.
  Array<double> skews;
  /// The diffusion that fitting added, with a minus sign where the flow comes in.
  Array<double> added_diffusion;
  Array<Surroundings> surroundings;
  /// Positive at the vertices in the layer where the flow meets a Dirichlet or sealed side. Fitting
  /// is already right there, and a difference taken across the layer says nothing of the solution
  /// before it.
  Values layers;
};

} // namespace eave
