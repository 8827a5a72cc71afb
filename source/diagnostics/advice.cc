#include "diagnostics/advice.h"

#include "base/words.h"

namespace eave {
namespace {

std::string on_positive_couplings(const Method &method, bool is_solid) {
  switch (method.weights) {
    case Method::Weights::none:
      return "Finite elements couple vertices positively where convection rules a cell, where an "
             "angle is obtuse, and through reaction.";
    case Method::Weights::cotangent:
      if (is_solid)
        return "An edge has a negative weight where tetrahedra have obtuse angles between their "
               "faces opposite it.";
      return "An edge has a negative weight where the two angles that face it add up to more than "
             "180 degrees, or the one at a boundary or interface to more than 90.";
    case Method::Weights::voronoi:
      return "An edge has a negative weight where a site lies on its wrong side.";
    default:
      return "Some pairs of vertices have a negative weight, as is usual in cells that are long, "
             "not convex, or have short edges.";
  }
}

std::string on_negative_sums(const Scheme &scheme, const Equations &equations) {
  const DataTraits &traits = scheme.data.traits;
  const std::string rightly = ", so the true solution may leave the range of its data too.";
  const double noise = round_off_speed(equations.boundary);
  for (const BoundaryFlux &piece : equations.boundary)
    if (scheme.volumes.type_of(piece) == BoundaryType::flux &&
        piece.flow > noise * std::abs(piece.area))
      return "The flow runs into Boundary " + scheme.volumes.sections[piece.section].name +
             ", which does not let it out" + rightly;
  if (traits.has_potential)
    return "The drift of the potential gathers matter" + rightly;
  if (!equations.keeps_constants && scheme.data.water != nullptr)
    return "A negative Recharge takes water and leaves its matter" + rightly;
  if (!equations.keeps_constants)
    return "The velocity has divergence and gathers matter" + rightly +
           " If it should have none, set Equation/Incompressible to true, or Equation/Form to "
           "advective.";
  const bool corrected =
      traits.incompressible == Incompressible::yes || traits.form == Form::advective ||
      (traits.incompressible == Incompressible::automatic && scheme.method.guaranteed());
  if (corrected || traits.velocity == DataTraits::Velocity::zero ||
      traits.velocity == DataTraits::Velocity::uniform)
    return "A negative Reaction or Coefficient makes matter grow" + rightly;
  return "The flows along the edges do not sum to zero at each vertex, although the velocity has "
         "no divergence, or Reaction is negative. For the first, set Equation/Incompressible to "
         "true with an edge method.";
}

} // namespace

template <int dim>
std::vector<std::string> advise(const Scheme &scheme, const Equations &equations,
                                const Monotonicity<dim> &report) {
  std::vector<std::string> advice;
  if (report.positive_off_diagonals + report.positive_dirichlet_couplings > 0)
    advice.push_back(on_positive_couplings(scheme.method, dim == 3) +
                     " The solution may wiggle there. Set Discretization/Method to monotone or "
                     "sharp, which are bounded on every mesh.");
  else if (!report.m_matrix)
    advice.emplace_back(
        "No coupling is positive, but matter grows faster than it leaves, so the inverse has "
        "negative entries. Look for a negative Reaction or Coefficient, a neumann boundary where "
        "the flow enters, or a flow into a sealed side in the advective form.");
  if (report.negative_row_sums > 0)
    advice.push_back(counted(report.negative_row_sums, "row has", "rows have") +
                     " a negative sum. " + on_negative_sums(scheme, equations));
  return advice;
}

template std::vector<std::string> advise(const Scheme &, const Equations &,
                                         const Monotonicity<2> &);
template std::vector<std::string> advise(const Scheme &, const Equations &,
                                         const Monotonicity<3> &);

} // namespace eave
