#pragma once

#include <eave/problem/problem.h>

#include "problem/formula/formula.h"
#include "problem/formula/simplex.h"
#include "problem/material.h"

#include <cmath>

namespace eave {

/// A coefficient that refuses, by its name in a parameter file, to give a value that is unusable.
/// It keeps no time, so threads may ask for any.
class Field {
public:
  enum class Sign { any, nonnegative };

  /// One component of a coefficient.
  template <int dim, typename Value>
  Field(const Coefficient<dim, Value> &values, std::string parameter, Sign allowed = Sign::any,
        unsigned int component = 0);

  template <int n>
  double operator()(const dealii::Tensor<1, n> &point, double time) const {
    const double value = unchecked(point, time);
    if (!accepts(value))
      refuse(in_space(point), value);
    return value;
  }

  template <int n>
  double unchecked(const dealii::Tensor<1, n> &point, double time) const {
    return fixed ? *fixed : unchecked(at_time(point, time));
  }
  double unchecked(const SpaceTime &point) const {
    return fixed ? *fixed : parsed ? (*parsed)(&point[0]) : function(point);
  }

  bool accepts(double value) const {
    return std::isfinite(value) && (sign == Sign::any || value >= 0);
  }

  const std::string &name() const { return parameter_name; }
  /// In the variables of a SpaceTime. Null for a function, of which only values can be had, and for
  /// a constant.
  const Formula *formula() const { return parsed.get(); }

  bool is_constant() const { return fixed.has_value(); }
  bool is_zero() const { return fixed == 0.; }
  /// These are false only if it is known not to.
  bool depends_on_space() const {
    return parsed ? parsed->depends_on(0) || parsed->depends_on(1) || parsed->depends_on(2)
                  : !fixed;
  }
  bool depends_on_time() const { return parsed ? parsed->depends_on(time_variable) : has_clock; }

  bool has_cell_arrays() const { return inputs.cell_arrays; }
  /// Whether it varies in space through the arrays of cells alone, or those of vertices alone.
  bool is_by_cells() const {
    return inputs.cell_arrays && !inputs.point_arrays && !inputs.coordinates;
  }
  bool is_by_vertices() const {
    return inputs.point_arrays && !inputs.cell_arrays && !inputs.coordinates;
  }

private:
  void take(const Formula &written);
  [[noreturn]] void refuse(const SpacePoint &point, double value) const;

  /// One of these three serves.
  std::optional<double> fixed;
  std::shared_ptr<const Formula> parsed;
  std::function<double(const SpaceTime &)> function;
  bool has_clock = false;
  Formula::SpatialInputs inputs;

  std::string parameter_name;
  Sign sign;
  bool is_plane;
};

/// The Problem's field, and then that of each Region.
struct RegionFields : std::vector<Field> {
  const Field &of(Material material) const {
    return (*this)[material < size() ? material : material % size()];
  }

  bool depends_on_space() const;
  /// Whether the values at the vertices do not say all of it.
  bool varies_between_vertices() const;
  bool depends_on_time() const;
};

/// The coefficients of a problem, checked as they are evaluated.
struct Fields {
  /// Messages call the coefficients of a problem that `is_of_head` by the keys of a Flow.
  template <int dim>
  explicit Fields(const Problem<dim> &problem, bool is_of_head = false);

  unsigned int dimension;
  RegionFields diffusion, reaction, source, storage, initial_value, recharge;
  /// Its components. They are 0 where an array gives the velocity.
  std::array<RegionFields, 3> velocity;
  /// For each material of a region: whether an array gives the velocity, and a tensor the
  /// diffusion.
  std::vector<char> is_sampled, has_tensor;
  /// If any has a tensor: its entries row by row. They are 0 where `diffusion` holds, and that is 0
  /// where they do.
  std::vector<RegionFields> tensor;
  /// If any has one: along the flow, across it, and vertically.
  std::vector<RegionFields> dispersivity;
  /// For each Boundary, and then for each Region that has a value.
  std::vector<Field> section_value, section_coefficient;
  /// One for all regions, or none.
  RegionFields potential;

  bool has_tensor_in(Material material) const {
    return has_tensor[material % has_tensor.size()] != 0;
  }
  bool is_isotropic() const { return tensor.empty() && dispersivity.empty(); }
  /// All that the diffusion and the dispersion are made of, but for the velocity.
  std::vector<const RegionFields *> of_diffusion() const;
  /// Those and the velocity. Where one jumps, elements should end.
  std::vector<const RegionFields *> of_transport() const;
  /// Whether one inside the domain has an array of cells, which elements must then follow.
  bool has_cell_arrays() const;
  bool diffusion_depends_on_time() const;
  bool velocity_depends_on_time() const;
  /// Whether the matrix of the steady problem does.
  bool transport_depends_on_time() const;
  static bool depend_on_time(const std::vector<Field> &fields);
};

} // namespace eave
