#pragma once

#include "program/parameters/coefficients.h"

namespace eave {

void declare_flow(Section &section);
void declare_well(Section &section);

/// Nothing if the section asks for no flow. `mesh` is the section Mesh.
template <int dim>
std::optional<Flow<dim>> read_flow(const Section &section, const CoefficientReader<dim> &formulas,
                                   const Section &mesh);

template <int dim>
Well<dim> read_well(const Section &section, const CoefficientReader<dim> &formulas,
                    std::vector<std::string> &warnings);

} // namespace eave
