#pragma once

#include <eave/problem/problem.h>

#include "base/space.h"

namespace eave {

/// Where a Boundary or a Region applies.
struct SectionRule {
  std::string name;
  std::vector<std::string> parts;
  /// Takes a point, and for a Boundary the normal. It may be empty.
  std::function<bool(const SpacePoint &, const SpaceVector &)> where;
  /// A Region is dirichlet if it has a value, and else outflow.
  BoundaryType type;
  /// Whether the value is known to be 0.
  bool is_zero;
  /// Whether it has a head or an inflow.
  bool passes_water = false;
};

/// Those of a Problem of either dimension.
struct SectionRules {
  template <int dim>
  explicit SectionRules(const Problem<dim> &problem) : coordinates(problem.coordinates) {
    for (const Boundary<dim> &boundary : problem.boundaries) {
      boundaries.push_back({boundary.name,
                            boundary.parts,
                            {},
                            boundary.type,
                            boundary.value.constant() == 0.,
                            boundary.head || boundary.inflow});
      if (boundary.where)
        boundaries.back().where = [where = boundary.where](const SpacePoint &point,
                                                           const SpaceVector &normal) {
          return where(in_dimension<dim>(point), in_dimension<dim>(normal));
        };
    }
    for (const Region<dim> &region : problem.regions) {
      regions.push_back({region.name,
                         region.parts,
                         {},
                         region.value ? BoundaryType::dirichlet : BoundaryType::outflow,
                         false});
      if (region.where)
        regions.back().where = [where = region.where](const SpacePoint &point,
                                                      const SpaceVector &) {
          return where(in_dimension<dim>(point));
        };
    }
  }

  std::vector<SectionRule> boundaries, regions;
  Coordinates coordinates;
};

} // namespace eave
