#pragma once

#include <deal.II/base/array_view.h>

namespace eave {

/// B(z) = z / (exp(z) - 1), to a relative 1e-14 wherever that is a normal double.
double bernoulli(double z);

/// Replaces each diffusion a by a B(|d| / a), where d is the drift: velocity . (x_j - x_i). The
/// fitted flux from i to j is this times (u_i - u_j), plus d times the upwind value. At a = 0 the
/// result is 0, the upwind limit. Uses the widest vector instructions that the processor has.
void fit_diffusion(const dealii::ArrayView<double> &diffusion,
                   const dealii::ArrayView<const double> &drift);

} // namespace eave
