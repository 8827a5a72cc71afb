#include "schemes/posed/signals.h"

namespace eave {
namespace {

/// Sampled some hundred times a step, so many points cost less than the step of a modest mesh.
constexpr std::size_t max_sampled_points = 200;
/// Multiples of it spread evenly, and never in step with the rows of a grid.
constexpr double golden_ratio = 0.6180339887498949;

std::vector<SpacePoint> some_of(const MeshView &mesh, const std::vector<Index> &vertices) {
  std::vector<SpacePoint> points(std::min(vertices.size(), max_sampled_points));
  for (std::size_t k = 0; k < points.size(); ++k) {
    const auto spread = static_cast<std::size_t>(std::fmod(k * golden_ratio, 1) * vertices.size());
    points[k] = mesh.vertex(vertices[vertices.size() > points.size() ? spread : k]);
  }
  return points;
}

Signals::Sampler sampler_at(const std::vector<SpacePoint> &points, const Field &field) {
  return [points, &field](double time) {
    std::vector<double> values;
    values.reserve(points.size());
    for (const SpacePoint &point : points) {
      const double value = field.unchecked(point, time);
      values.push_back(std::isfinite(value) ? value : 0);
    }
    return values;
  };
}

void add_signal(const Field &field, const std::vector<SpacePoint> &points, Signals &signals) {
  const Formula *formula = field.formula();
  if (formula == nullptr || formula->entangles(time_variable))
    signals.samplers.push_back(sampler_at(points, field));
  if (formula == nullptr)
    return;
  for (Formula &part : formula->parts_in(time_variable))
    signals.formulas.push_back(std::move(part));
  const std::vector<double> rows = formula->table_rows(time_variable);
  signals.stops.insert(signals.stops.end(), rows.begin(), rows.end());
}

} // namespace

Signals signals_of(const PosedProblem &posed) {
  const MeshView &mesh = posed.view;
  const Fields &fields = posed.fields;
  const Markers &markers = posed.markers;
  std::vector<std::vector<Index>> of_region(fields.source.size()),
      of_section(markers.section_types.size()), everywhere(1);
  for (Index cell = 0; cell < mesh.n_cells(); ++cell) {
    of_region[markers.material(cell)].push_back(mesh.cell(cell)[0]);
    if (!fields.potential.empty())
      everywhere[0].push_back(mesh.cell(cell)[0]);
  }
  for (Index face = 0; face < markers.face_sections.size(); ++face)
    of_section[markers.face_sections[face]].push_back(posed.marked_face(face).vertices[0]);
  for (std::size_t k = 0; k < markers.held_regions.size(); ++k)
    of_section[posed.rules.boundaries.size() + k] = of_region[markers.held_regions[k]];

  Signals signals = posed.hydraulics.water ? posed.hydraulics.water->signals : Signals();
  const auto add_each = [&](const std::vector<Field> &list,
                            const std::vector<std::vector<Index>> &places) {
    for (std::size_t k = 0; k < list.size(); ++k)
      if (list[k].depends_on_time() && !places[k].empty())
        add_signal(list[k], some_of(mesh, places[k]), signals);
  };
  for (const RegionFields *list : fields.of_diffusion())
    add_each(*list, of_region);
  for (const RegionFields *list : {&fields.reaction, &fields.source, &fields.storage})
    add_each(*list, of_region);
  for (const RegionFields &component : fields.velocity)
    add_each(component, of_region);
  add_each(fields.section_value, of_section);
  add_each(fields.section_coefficient, of_section);
  add_each(fields.potential, everywhere);
  for (const WellSection &well : posed.hydraulics.wells)
    for (const Field *field : {&well.amount, &well.value})
      if (field->depends_on_time())
        add_signal(*field, {well.position}, signals);
  return signals;
}

} // namespace eave
