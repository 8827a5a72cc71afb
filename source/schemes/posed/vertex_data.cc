#include "schemes/posed/vertex_data.h"

#include "schemes/posed/boundary_passage.h"
#include "schemes/posed/signals.h"
#include "schemes/posed/velocity_checks.h"

namespace eave {
namespace {

DataTraits::Velocity kind_of_velocity(const PosedProblem &posed) {
  const auto &components = posed.fields.velocity;
  if (posed.hydraulics.water)
    return DataTraits::Velocity::of_water;
  if (posed.has_sampled_velocity())
    return posed.cell_velocity.empty() ? DataTraits::Velocity::sampled
                                       : DataTraits::Velocity::by_cells;
  if (posed.has_region_velocity ||
      std::any_of(components.begin(), components.end(),
                  [](const RegionFields &component) { return !component[0].is_constant(); }))
    return DataTraits::Velocity::varying;
  return posed.has_velocity() ? DataTraits::Velocity::uniform : DataTraits::Velocity::zero;
}

} // namespace

VertexData::VertexData(const VertexVolumes &on_volumes, const GalerkinForms *forms,
                       MeanOverPiece rule)
    : around_vertices(on_volumes),
      posed(on_volumes.posed),
      galerkin(forms),
      mean_of(std::move(rule)) {
  Assert(posed.method.is_edge_method() == (galerkin == nullptr),
         dealii::ExcMessage("Finite elements need their forms, and no other method has any."));
  const Fields &fields = posed.fields;
  traits.form = posed.form;
  traits.incompressible = posed.incompressible;
  traits.has_potential = !fields.potential.empty();
  traits.has_dispersion = !fields.dispersivity.empty();
  traits.start_time = posed.start_time;
  traits.velocity = kind_of_velocity(posed);
  traits.transport_varies = fields.transport_depends_on_time();
  traits.storage_varies = fields.storage.depends_on_time();
  traits.load_varies = fields.source.depends_on_time();
  for (std::size_t k = 0; k < fields.section_value.size(); ++k)
    if (fields.section_value[k].depends_on_time())
      (posed.markers.section_types[k] == BoundaryType::dirichlet ? traits.dirichlet_varies
                                                                 : traits.load_varies) = true;
  water = posed.hydraulics.water.get();
  for (const WellSection &well : posed.hydraulics.wells) {
    const bool has_rate = well.type == BoundaryType::open;
    if (well.amount.depends_on_time() && !(has_rate && water != nullptr))
      (has_rate ? traits.transport_varies : traits.load_varies) = true;
    traits.load_varies = traits.load_varies || well.value.depends_on_time();
  }
}

Flows VertexData::flows(const Moment &moment) const {
  Flows flows = flows_of_velocity(moment);
  const std::size_t first = around_vertices.n_facet_pieces();
  const Water *const found = posed.water_at(moment.instant());
  flows.boundary.resize(first);
  around_vertices.for_each_intake(
      [&](const WellSection &well, const Intake &intake, std::size_t piece) {
        BoundaryFlux &added =
            flows.boundary.emplace_back(BoundaryFlux{around_vertices.boundary[piece]});
        if (well.type == BoundaryType::open)
          added.flow = found != nullptr ? found->through_wells[piece - first]
                                        : -intake.share * well.amount(well.position, moment.time);
      });
  return flows;
}

std::pair<const RegionFields &, const RegionFields *> VertexData::fields_of(VolumeTerm term) const {
  const Fields &fields = posed.fields;
  const RegionFields &own = term == VolumeTerm::reaction ? fields.reaction
                            : term == VolumeTerm::source ? fields.source
                                                         : fields.storage;
  const RegionFields &other = term == VolumeTerm::reaction ? fields.source : fields.reaction;
  const bool is_paired = term != VolumeTerm::storage && other.depends_on_space() &&
                         other.depends_on_time() == own.depends_on_time();
  return {own, is_paired ? &other : nullptr};
}

void VertexData::set_drifts_and_transfers(const Moment &moment,
                                          std::vector<BoundaryFlux> &boundary) const {
  set_boundary_drifts(around_vertices, moment.time, boundary);
  set_boundary_transfers(around_vertices, mean_of, moment, boundary);
}

void VertexData::set_supplies(const Moment &moment, std::vector<BoundaryFlux> &boundary) const {
  set_boundary_supplies(around_vertices, mean_of, moment, boundary);
  around_vertices.for_each_intake(
      [&](const WellSection &well, const Intake &intake, std::size_t piece) {
        boundary[piece].supply = well.type == BoundaryType::open
                                     ? boundary[piece].area * well.value(intake.point, moment.time)
                                     : intake.share * well.amount(well.position, moment.time);
      });
}

std::vector<double> VertexData::dirichlet_values(double time) const {
  std::vector<double> values;
  values.reserve(posed.dirichlet.size());
  for (const auto &[vertex, section] : posed.dirichlet)
    values.push_back(posed.fields.section_value[section](posed.position(vertex), time));
  return values;
}

Signals VertexData::signals() const {
  return signals_of(posed);
}

void VertexData::check(const Moment &moment) const {
  const bool is_start = moment.time == traits.start_time;
  if (is_start || traits.dirichlet_varies)
    check_dirichlet_values(around_vertices, moment);
  if (!is_start && !posed.fields.velocity_depends_on_time())
    return;
  if (const std::optional<FacePair> jump = periodic_velocity_jump(posed, moment.time))
    moment.warnings.add(
        "periodic velocity",
        "The velocity is not periodic: what it carries out at " +
            around_vertices.place_of_face((*jump)[0]) + " differs from what it brings in at " +
            around_vertices.place_of_face((*jump)[1]) +
            ". That is a divergence on the periodic side. Check the velocity and the period.");
}

} // namespace eave
