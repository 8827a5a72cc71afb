#pragma once

#include "schemes/cells/cell_screening.h"

/// Coefficients, integrated with the hat function of each owned vertex. All functions are
/// collective.
namespace eave {

/// A `companion` is given the same rule and samples, so that the ratio of the two integrals is one
/// that the fields have.
///
/// A `partner` gets the same samples too, and rules the vertex rule out, since it is integrated at
/// other times or on other elements.
Values lump_with_hats(const CellScreener &screener, const RegionFields &fields,
                      const RegionFields *companion, const RegionFields *partner,
                      const Moment &moment);

/// Values at the vertices, or else means by storage, which keep the mass.
Values initial_values_with_hats(const CellScreener &screener, const Moment &moment);

/// Finite elements sample a coefficient at a few points. This warns if it is rough inside an
/// element.
void warn_if_sampled_coarsely(const CellScreener &screener, const RegionFields &fields,
                              const Moment &moment);

} // namespace eave
