#pragma once

#include "base/stopwatch.h"
#include "schemes/cells/cell_data.h"
#include "schemes/finite_elements/finite_elements.h"
#include "solvers/api/system_data.h"

namespace eave {

/// The stages of a producer, in their order.
template <typename Posed, typename Weighted, typename Volumes, typename Data>
class Stages : public Producer {
public:
  template <int dim>
  Stages(const Mesh<dim> &mesh, const Problem<dim> &problem, const Discretization &discretization,
         Hydraulics hydraulics, const Communicator &communicator)
      : posed(mesh, problem, discretization, std::move(hydraulics), communicator),
        seconds(clock.seconds()),
        weighted(posed),
        join(weighted.graph, posed.images,
             [this](Index i, Index link) { return weighted.edge(i, link); }),
        joined(weighted, join),
        forms(posed.method.is_edge_method() ? nullptr : make_finite_elements(joined)),
        integrated(joined, forms.get()) {}

  const VertexVolumes &volumes() const override { return joined; }
  const Data &data() const override { return integrated; }
  double preparation_seconds() const override { return seconds; }

private:
  const Stopwatch clock;
  const Posed posed;
  const double seconds;
  const Weighted weighted;
  const PeriodicJoin join;
  const Volumes joined;
  const std::unique_ptr<const GalerkinForms> forms;
  const Data integrated;
};

using CellStages = Stages<CellDomain, CellGraph, CellVolumes, CellData>;

} // namespace eave
