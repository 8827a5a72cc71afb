#include "schemes/cells/cell_data.h"

#include "schemes/cells/cell_diffusion.h"
#include "schemes/cells/cell_flows.h"
#include "schemes/cells/cell_lumping.h"
#include "schemes/cells/water_flows.h"

namespace eave {
namespace {

MeanOverPiece mean_with_hats(const CellVolumes &volumes) {
  return [&volumes](std::size_t piece, const FieldList &fields, const Integrand &integrand,
                    double time) {
    const SpaceVector &normal = volumes.facet_of(piece).normal;
    return volumes.integrate_piece(
        piece, fields,
        [&](const SpacePoint &point, const Terms &values, const SpaceVector &area) {
          Terms terms = integrand(point, values);
          for (double &term : terms)
            term *= std::abs(area * normal);
          return terms;
        },
        time);
  };
}

} // namespace

CellData::CellData(const CellVolumes &on_volumes, const GalerkinForms *forms)
    : VertexData(on_volumes, forms, mean_with_hats(on_volumes)),
      volumes(on_volumes),
      screener(volumes) {
  traits.has_hat_loads = true;
}

Flows CellData::flows_of_velocity(const Moment &moment) const {
  if (const Water *found = volumes.posed.water_at(moment.instant())) {
    const Fields &fields = volumes.posed.fields;
    Flows flows = flows_of_water(volumes, moment.instant());
    // A source that is a multiple of the recharge must be shared out as that is.
    flows.recharge = found->shares_recharge_anew && !found->recharge.empty()
                         ? volumes.join.sum_rows(lump_with_hats(screener, fields.recharge, nullptr,
                                                                &fields.source, moment))
                         : owned_part(volumes.partition, found->recharge);
    return flows;
  }
  if (galerkin_forms() != nullptr)
    volumes.cells.forget_weights();
  return flows_of_cells(screener, moment);
}

LinkDiffusion CellData::link_diffusion(const Moment &moment) const {
  const bool is_wanted = volumes.posed.hydraulics.is_of_head && !first_conductances;
  LinkDiffusion links =
      diffusion_of_cells(screener, moment, is_wanted ? &first_conductances : nullptr);
  for (Array<double> *values :
       {&links.conductance, &links.drift, &links.counter, &links.counter_drift})
    *values = volumes.join.sum_links(std::move(*values));
  // This is their last use in an assembly.
  if (!traits.transport_varies && !volumes.posed.water_varies())
    volumes.cells.forget_weights();
  return links;
}

Values CellData::integrate(VolumeTerm term, const Moment &moment) const {
  const auto [own, companion] = fields_of(term);
  if (galerkin_forms() != nullptr)
    warn_if_sampled_coarsely(screener, own, moment);
  // Without a reaction, the solution tends to source / recharge.
  const Hydraulics &hydraulics = volumes.posed.hydraulics;
  const RegionFields &recharge = volumes.posed.fields.recharge;
  const RegionFields *const partner = term != VolumeTerm::source    ? nullptr
                                      : hydraulics.is_of_head       ? &hydraulics.transport->source
                                      : recharge.depends_on_space() ? &recharge
                                                                    : nullptr;
  Values integrals =
      volumes.join.sum_rows(lump_with_hats(screener, own, companion, partner, moment));
  if (const Water *found = volumes.posed.water_at(moment.instant());
      found != nullptr && !found->wet_volumes.empty())
    for_each_index(integrals.size(), [&](Index i) {
      integrals[i] *= found->wet_volumes[volumes.partition.global(i)];
    });
  return integrals;
}

Values CellData::initial_values(const Moment &moment) const {
  return volumes.join.average_rows(initial_values_with_hats(screener, moment),
                                   volumes.cells.measures);
}

void CellData::check(const Moment &moment) const {
  VertexData::check(moment);
  const PosedProblem &problem = volumes.posed;
  if (water != nullptr && !water->may_circulate && !moment.water)
    warn_of_thin_aquifers(volumes.cells, moment);
  const auto check_each = [&](const auto &lists) {
    for (const RegionFields &fields : lists)
      if (moment.time == traits.start_time || fields.depends_on_time())
        warn_if_sampled_coarsely(screener, fields, moment);
  };
  if (!problem.method.guaranteed())
    check_each(problem.fields.velocity);
  if (galerkin_forms() != nullptr) {
    check_each(std::array{std::cref(problem.fields.diffusion)});
    check_each(problem.fields.tensor);
  }
}

} // namespace eave
