#pragma once

#include <eave/problem/table.h>

#include <deal.II/base/function.h>

#include <map>
#include <memory>
#include <string>

namespace eave {

template <int dim>
class Mesh;
struct Lookups;

/// Measured data that an Expression may use: a table as `NAME(argument)`, and a scalar array of a
/// mesh by its name. Copies share them.
class FieldData {
public:
  /// Throws an InputError if a table has a name that no formula could hold.
  explicit FieldData(const std::map<std::string, DataTable> &tables = {});

  /// Also has the arrays of a mesh, which must outlive all that is made from it. A character that a
  /// name cannot hold becomes `_`. A name that is taken, such as `u`, starts with `mesh_`.
  template <int dim>
  explicit FieldData(const Mesh<dim> &mesh, const std::map<std::string, DataTable> &tables = {});

  /// For the library's own use.
  explicit FieldData(std::shared_ptr<const Lookups> names) : shared(std::move(names)) {}
  /// For the library's own use.
  const std::shared_ptr<const Lookups> &implementation() const { return shared; }

private:
  std::shared_ptr<const Lookups> shared;
};

/// A dealii::Function given by a formula in `x`, `y`, in 3D `z`, `t`, `pi` and named constants,
/// with components separated by semicolons. It has the syntax of dealii::FunctionParser, but
/// reports a bad formula at once, prints nothing, and knows what it depends on. A constant named
/// `z` hides that coordinate. Threads may share it.
template <int dim>
class Expression : public dealii::Function<dim> {
public:
  /// Throws an InputError that names the cause unless `formula` has `n_parts` valid components.
  explicit Expression(const std::string &formula, unsigned int n_parts = 1,
                      const std::map<std::string, double> &constants = {});
  /// The same for a formula that may use tables and arrays. A constant hides one of its name.
  Expression(const std::string &formula, unsigned int n_parts,
             const std::map<std::string, double> &constants, const FieldData &data);

  /// One component at a point, at the time of dealii::Function::set_time().
  double value(const dealii::Point<dim> &point, unsigned int component = 0) const override;

  /// The same at a given time.
  double value_at(const dealii::Point<dim> &point, double when, unsigned int component = 0) const;

  /// Whether any component uses a coordinate.
  bool depends_on_space() const;
  /// Whether any component uses `t`.
  bool depends_on_time() const;

  struct Implementation;
  /// For the library's own use.
  const Implementation &implementation() const { return *shared; }

private:
  std::shared_ptr<const Implementation> shared;
};

} // namespace eave
