#include <eave/base/errors.h>
#include <eave/problem/expression.h>

#include "base/words.h"
#include "problem/formula/expression_data.h"
#include "problem/formula/simplex.h"

#include <algorithm>
#include <array>

namespace eave {
namespace {

std::vector<std::string> components_of_formula(const std::string &formula, unsigned int n_parts) {
  const std::size_t n_found = std::count(formula.begin(), formula.end(), ';') + 1;
  if (n_found != n_parts) {
    const std::string needed = n_parts == 1   ? "one component, with no ';'"
                               : n_parts == 2 ? "two components, separated by ';' as in '1; 0'"
                               : n_parts == 3 ? "three components, separated by ';' as in '1; 0; 0'"
                                              : counted(n_parts, "component");
    throw InputError(in_quotes(formula) + " has " + counted(n_found, "component") +
                     ", but must have " + needed + ".");
  }
  std::vector<std::string> parts(1);
  for (const char letter : formula)
    if (letter == ';')
      parts.emplace_back();
    else if (letter != ' ' || !parts.back().empty())
      parts.back() += letter;
  return parts;
}

} // namespace

template <int dim>
Expression<dim>::Expression(const std::string &formula, unsigned int n_parts,
                            const std::map<std::string, double> &constants)
    : Expression(formula, n_parts, constants, FieldData(std::shared_ptr<const Lookups>())) {}

template <int dim>
Expression<dim>::Expression(const std::string &formula, unsigned int n_parts,
                            const std::map<std::string, double> &constants, const FieldData &data)
    : dealii::Function<dim>(n_parts) {
  const std::vector<std::string> variables = {
      "x", "y", dim == 3 && constants.count("z") == 0 ? "z" : "", "t"};
  for (const auto &constant : constants)
    require_constant_name(constant.first, variables);

  auto parsed = std::make_shared<Implementation>();
  for (const std::string &part : components_of_formula(formula, n_parts))
    parsed->components.emplace_back(part, variables, constants, data.implementation());
  shared = std::move(parsed);
}

template <int dim>
double Expression<dim>::value(const dealii::Point<dim> &point, unsigned int component) const {
  return value_at(point, this->get_time(), component);
}

template <int dim>
double Expression<dim>::value_at(const dealii::Point<dim> &point, double when,
                                 unsigned int component) const {
  AssertIndexRange(component, this->n_components);
  const SpaceTime values = at_time(point, when);
  return shared->components[component](&values[0]);
}

template <int dim>
bool Expression<dim>::depends_on_space() const {
  for (unsigned int d = 0; d < dim; ++d)
    if (shared->depends_on(d))
      return true;
  return false;
}

template <int dim>
bool Expression<dim>::depends_on_time() const {
  return shared->depends_on(time_variable);
}

template class Expression<2>;
template class Expression<3>;

} // namespace eave
