#include "schemes/data/planar_data.h"

#include "schemes/data/boundary_flows.h"
#include "schemes/data/link_diffusion.h"
#include "schemes/data/link_flows.h"
#include "schemes/data/lumping.h"
#include "schemes/data/quadrature_check.h"

namespace eave {

PlanarData::PlanarData(const PlanarVolumes &on_volumes, const GalerkinForms *forms)
    : VertexData(on_volumes, forms,
                 [&dual = on_volumes.dual](std::size_t piece, const FieldList &fields,
                                           const Integrand &integrand, double time) {
                   return mean_over(stretch_of_piece(dual, piece, time), fields, integrand);
                 }),
      volumes(on_volumes),
      domain(volumes.domain),
      screener(volumes.dual) {}

Flows PlanarData::flows_of_velocity(const Moment &moment) const {
  return velocity_flows(volumes, screener, moment);
}

LinkDiffusion PlanarData::link_diffusion(const Moment &moment) const {
  LinkDiffusion links = diffusion_of_links(screener, moment);
  return {volumes.join.sum_links(std::move(links.conductance)),
          volumes.join.sum_links(std::move(links.drift))};
}

Values PlanarData::integrate(VolumeTerm term, const Moment &moment) const {
  const auto [own, companion] = fields_of(term);
  check_quadrature(domain, own, Quantity::volume_term, moment);
  return volumes.join.sum_rows(lump(screener, own, companion, moment));
}

Values PlanarData::initial_values(const Moment &moment) const {
  check_quadrature(domain, domain.fields.initial_value, Quantity::initial_value, moment);
  return volumes.join.average_rows(lump_initial_values(screener, moment), volumes.dual.measures);
}

void PlanarData::check(const Moment &moment) const {
  VertexData::check(moment);
  const Fields &fields = domain.fields;
  const bool is_start = moment.time == traits.start_time;
  if (is_start || fields.diffusion.depends_on_time())
    check_quadrature(domain, fields.diffusion, Quantity::resistance, moment);
  if (is_start || fields.velocity_depends_on_time())
    for (const RegionFields &component : fields.velocity)
      check_quadrature(domain, component, Quantity::speed, moment);
}

} // namespace eave
