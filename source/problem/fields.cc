#include "problem/fields.h"

#include "base/words.h"
#include "problem/formula/expression_data.h"
#include "problem/formula/survey.h"

#include <algorithm>

namespace eave {

namespace {

template <typename Value>
double component_of(const Value &value, [[maybe_unused]] unsigned int k) {
  if constexpr (std::is_same_v<Value, double>)
    return value;
  else
    return value[Value::unrolled_to_component_indices(k)];
}

/// The path of a key, or of the one of Flow that plays its part for the head.
std::string path_of(const std::string &path, bool is_of_head) {
  static const std::map<std::string, std::string> of_flow = {
      {"Equation/Diffusion", "Flow/Conductivity"},
      {"Equation/Source", "Flow/Recharge"},
      {"Equation/Storage", "Flow/Specific storage"},
      {"Time/Initial value", "Flow/Initial head"}};
  return is_of_head && of_flow.count(path) > 0 ? of_flow.at(path) : path;
}

} // namespace

template <int dim, typename Value>
Field::Field(const Coefficient<dim, Value> &values, std::string parameter, Sign allowed,
             unsigned int component)
    : parameter_name(std::move(parameter)), sign(allowed), is_plane(dim == 2) {
  if (values.constant()) {
    fixed = component_of(*values.constant(), component);
  } else if (values.expression() != nullptr) {
    take(values.expression()->implementation().components[component]);
  } else {
    function = [=](const SpaceTime &point) {
      return component_of(values(in_dimension<dim>(point), point[time_variable]), component);
    };
    has_clock = values.depends_on_time();
  }
}

// A formula such as 0*t is a constant too.
void Field::take(const Formula &written) {
  constexpr double far = 1e100;
  const SpaceTime corner = at_time(SpacePoint(far, far, far), far);
  const Survey everywhere = survey(written, -corner, corner);
  if (everywhere.range.is_point() && everywhere.values[0] == everywhere.range.low)
    fixed = everywhere.values[0];
  else
    parsed = std::make_shared<Formula>(written);
  inputs = parsed ? parsed->spatial_inputs() : inputs;
}

void Field::refuse(const SpacePoint &point, double value) const {
  const std::string where = is_plane ? place(in_dimension<2>(point)) : place(point);
  if (!std::isfinite(value))
    throw InputError(name() + " is not finite at " + where +
                     ". Look for a division by 0, an overflow, or a root or logarithm of a "
                     "negative number." +
                     (inputs.point_arrays || inputs.cell_arrays
                          ? " Or an array of the mesh has no value there."
                          : ""));
  throw InputError(name() + " is negative at " + where + ": " + number(value) +
                   ". It must be at least 0 everywhere.");
}

bool RegionFields::depends_on_space() const {
  return std::any_of(begin(), end(), std::mem_fn(&Field::depends_on_space));
}

bool RegionFields::varies_between_vertices() const {
  return std::any_of(begin(), end(), [](const Field &field) {
    return field.depends_on_space() && !field.is_by_vertices();
  });
}

bool RegionFields::depends_on_time() const {
  return Fields::depend_on_time(*this);
}

template <int dim>
Fields::Fields(const Problem<dim> &problem, bool is_of_head) : dimension(dim) {
  // `own` gives a region's coefficient, or nothing.
  const auto by_region = [&](const auto &usual, const std::string &key, const auto &own,
                             Field::Sign sign = Field::Sign::any, unsigned int component = 0) {
    const std::string path = path_of(key, is_of_head);
    RegionFields fields{{Field(usual, path, sign, component)}};
    for (const Region<dim> &region : problem.regions)
      if (const auto found = std::invoke(own, region))
        fields.emplace_back(*found, "Region " + region.name + path.substr(path.find('/')), sign,
                            component);
      else
        fields.push_back(fields[0]);
    return fields;
  };
  const Field::Sign nonnegative = Field::Sign::nonnegative, any = Field::Sign::any;
  const Coefficient<dim> zero;
  const bool has_array = !problem.sampled_velocity.empty() || !problem.cell_velocity.empty();
  bool has_dispersion = problem.dispersivity.has_value();
  is_sampled.push_back(has_array);
  has_tensor.push_back(problem.diffusion_tensor.has_value());
  for (const Region<dim> &region : problem.regions) {
    is_sampled.push_back(has_array && !region.velocity);
    has_tensor.push_back(region.diffusion_tensor ||
                         (problem.diffusion_tensor && !region.diffusion));
    has_dispersion = has_dispersion || region.dispersivity;
  }

  diffusion = by_region(
      problem.diffusion_tensor ? zero : problem.diffusion, "Equation/Diffusion",
      [&](const Region<dim> &region) {
        return region.diffusion_tensor ? std::optional(zero) : region.diffusion;
      },
      nonnegative);
  storage = by_region(problem.storage, "Equation/Storage", &Region<dim>::storage, nonnegative);
  reaction = by_region(problem.reaction, "Equation/Reaction", &Region<dim>::reaction);
  source = by_region(problem.source, "Equation/Source", &Region<dim>::source);
  initial_value =
      by_region(problem.initial_value, "Time/Initial value", &Region<dim>::initial_value);
  recharge = by_region(problem.flow ? problem.flow->recharge : zero, "Flow/Recharge",
                       &Region<dim>::recharge);
  velocity[2] = {std::vector(diffusion.size(), Field(zero, "Equation/Velocity"))};
  for (unsigned int d = 0; d < dim; ++d)
    velocity[d] = by_region(has_array ? VectorCoefficient<dim>() : problem.velocity,
                            "Equation/Velocity", &Region<dim>::velocity, any, d);

  const auto own_tensor = [](const Region<dim> &region) {
    return region.diffusion && !region.diffusion_tensor ? std::optional(TensorCoefficient<dim>())
                                                        : region.diffusion_tensor;
  };
  if (std::count(has_tensor.begin(), has_tensor.end(), 1) > 0)
    for (unsigned int k = 0; k < dim * dim; ++k)
      tensor.push_back(by_region(problem.diffusion_tensor.value_or(TensorCoefficient<dim>()),
                                 "Equation/Diffusion", own_tensor,
                                 k % (dim + 1) == 0 ? nonnegative : any, k));
  for (unsigned int k = 0; k < 3 && has_dispersion; ++k) {
    const auto length =
        [&](const std::optional<Dispersivity<dim>> &lengths) -> std::optional<Coefficient<dim>> {
      if (!lengths)
        return std::nullopt;
      if (dim == 2 && lengths->vertical)
        throw InputError("A Dispersivity has a vertical length only in three dimensions.");
      return k == 0   ? lengths->longitudinal
             : k == 1 ? lengths->transverse
                      : lengths->vertical.value_or(lengths->transverse);
    };
    dispersivity.push_back(by_region(
        length(problem.dispersivity).value_or(zero), "Equation/Dispersivity",
        [&](const Region<dim> &region) { return length(region.dispersivity); }, nonnegative));
  }

  for (const Boundary<dim> &boundary : problem.boundaries) {
    const std::string section = "Boundary " + boundary.name;
    section_value.emplace_back(boundary.value,
                               section + (!is_of_head                                ? "/Value"
                                          : boundary.type == BoundaryType::dirichlet ? "/Head"
                                                                                     : "/Inflow"));
    section_coefficient.emplace_back(
        boundary.type == BoundaryType::robin ? boundary.coefficient : zero,
        section + "/Coefficient");
  }
  for (const Region<dim> &region : problem.regions)
    if (region.value) {
      section_value.emplace_back(*region.value, "Region " + region.name + "/Value");
      section_coefficient.emplace_back(zero, "");
    }
  if (problem.potential)
    potential.emplace_back(*problem.potential, "Equation/Potential");
}

std::vector<const RegionFields *> Fields::of_diffusion() const {
  std::vector<const RegionFields *> lists = {&diffusion};
  for (const std::vector<RegionFields> *entries : {&tensor, &dispersivity})
    for (const RegionFields &entry : *entries)
      lists.push_back(&entry);
  return lists;
}

std::vector<const RegionFields *> Fields::of_transport() const {
  std::vector<const RegionFields *> lists = of_diffusion();
  for (unsigned int d = 0; d < dimension; ++d)
    lists.push_back(&velocity[d]);
  return lists;
}

bool Fields::has_cell_arrays() const {
  std::vector<const RegionFields *> lists = of_transport();
  lists.insert(lists.end(), {&reaction, &source, &storage, &initial_value, &recharge, &potential});
  return std::any_of(lists.begin(), lists.end(), [](const RegionFields *list) {
    return std::any_of(list->begin(), list->end(), std::mem_fn(&Field::has_cell_arrays));
  });
}

bool Fields::diffusion_depends_on_time() const {
  const std::vector<const RegionFields *> lists = of_diffusion();
  return std::any_of(lists.begin(), lists.end(), std::mem_fn(&RegionFields::depends_on_time)) ||
         (!dispersivity.empty() && velocity_depends_on_time());
}

bool Fields::velocity_depends_on_time() const {
  return std::any_of(velocity.begin(), velocity.end(), std::mem_fn(&RegionFields::depends_on_time));
}

bool Fields::transport_depends_on_time() const {
  return diffusion_depends_on_time() || reaction.depends_on_time() ||
         depend_on_time(section_coefficient) || velocity_depends_on_time() ||
         potential.depends_on_time();
}

bool Fields::depend_on_time(const std::vector<Field> &fields) {
  return std::any_of(fields.begin(), fields.end(), std::mem_fn(&Field::depends_on_time));
}

template Field::Field(const Coefficient<2> &, std::string, Sign, unsigned int);
template Field::Field(const Coefficient<3> &, std::string, Sign, unsigned int);
template Fields::Fields(const Problem<2> &, bool);
template Fields::Fields(const Problem<3> &, bool);

} // namespace eave
