#include "problem/fields.h"

#include "base/words.h"

#include <algorithm>

namespace eave {

void Field::refuse(const dealii::Point<2> &point, double value) const {
  if (!std::isfinite(value))
    throw InputError(name + " is not finite at " + place(point) +
                     ". Look for a division by 0, an overflow, or a root or logarithm of a "
                     "negative number.");
  throw InputError(name + " is negative at " + place(point) + ": " + number(value) +
                   ". It must be at least 0 everywhere.");
}

Fields::Fields(const Problem<2> &problem)
    : wind(problem.sampled_velocity.empty() ? problem.velocity : VectorCoefficient<2>()) {
  const auto by_material = [&](const std::string &key, const Coefficient<2> &usual, auto member,
                               Field::Sign sign) {
    std::vector<Field> fields = {Field(usual, "Equation/" + key, sign)};
    for (const Region<2> &region : problem.regions)
      fields.push_back(region.*member
                           ? Field(*(region.*member), "Region " + region.name + "/" + key, sign)
                           : fields.front());
    return fields;
  };
  using Sign = Field::Sign;
  diffusion = by_material("Diffusion", problem.diffusion, &Region<2>::diffusion, Sign::nonnegative);
  reaction = by_material("Reaction", problem.reaction, &Region<2>::reaction, Sign::any);
  source = by_material("Source", problem.source, &Region<2>::source, Sign::any);
  storage = by_material("Storage", problem.storage, &Region<2>::storage, Sign::nonnegative);

  for (const Boundary<2> &boundary : problem.boundaries) {
    const std::string section = "Boundary " + boundary.name;
    boundary_value.emplace_back(boundary.value, section + "/Value");
    boundary_coefficient.emplace_back(
        boundary.type == BoundaryType::robin ? boundary.coefficient : Coefficient<2>(0.),
        section + "/Coefficient");
  }
  if (problem.potential)
    potential.emplace(*problem.potential, "Equation/Potential");
}

dealii::Tensor<1, 2> Fields::velocity(const dealii::Point<2> &point) const {
  const dealii::Tensor<1, 2> value = wind(point);
  for (unsigned int d = 0; d < 2; ++d)
    if (!std::isfinite(value[d]))
      Field(value[d], "Equation/Velocity")(point);
  return value;
}

void Fields::set_time(double time) const {
  for (const auto *fields :
       {&diffusion, &reaction, &source, &storage, &boundary_value, &boundary_coefficient})
    for (const Field &field : *fields)
      field.set_time(time);
  if (potential)
    potential->set_time(time);
  wind.set_time(time);
}

bool Fields::transport_depends_on_time() const {
  return depend_on_time(diffusion) || depend_on_time(reaction) ||
         depend_on_time(boundary_coefficient) || velocity_depends_on_time() ||
         (potential && potential->depends_on_time());
}

bool Fields::depend_on_time(const std::vector<Field> &fields) {
  return std::any_of(fields.begin(), fields.end(), std::mem_fn(&Field::depends_on_time));
}

} // namespace eave
