#pragma once

#include "schemes/cells/cell_screening.h"
#include "schemes/discrete_data.h"

namespace eave {

/// What a pair of an element's corners conducts, by its pair_slot(). It may be negative.
using PairConductance = std::function<double(Index k, std::size_t pair)>;

/// For each link between two vertices. An element multiplies its weights by the mean eigenvalue of
/// the diffusion at its centre. Where that is rough, each pair takes the harmonic mean along it
/// instead. Sets `of_pairs`, which refers to the screener's volumes, unless that is null.
/// Collective.
LinkDiffusion diffusion_of_cells(const CellScreener &screener, const Moment &moment,
                                 PairConductance *of_pairs = nullptr);

/// That alone.
PairConductance conductances_in_elements(const CellScreener &screener, const Moment &moment);

/// The fields of a material that make its molecular diffusion: a scalar, or the upper triangle of a
/// tensor.
FieldList diffusion_fields(const Fields &fields, Material material);

struct DiffusionAlong {
  /// The harmonic mean of e . D e, for the unit vector e along the edge.
  double harmonic;
  /// The mean of the mean eigenvalue.
  double size;
  bool is_smooth;
};

/// Of the molecular diffusion plus a constant tensor. Empty if it has no usable value somewhere.
std::optional<DiffusionAlong> diffusion_between(const Fields &fields, Material material,
                                                const SpaceTensor &added, const Simplex &edge,
                                                Effort effort);

} // namespace eave
