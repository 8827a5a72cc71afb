#include "program/parameters/coefficients.h"

#include "base/words.h"
#include "program/parameters/lists.h"
#include "program/parameters/position.h"

#include <array>

namespace eave {
namespace {

std::vector<std::string> split_components(const std::string &text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(';', start), text.size());
    parts.push_back(without_outer_blanks(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

InputError wrong_count(const std::string &text, std::size_t n_found, const std::string &wanted) {
  return InputError{in_quotes(text) + " has " + counted(n_found, "component") + ", but " + wanted +
                    "."};
}

} // namespace

template <int dim>
Coefficient<dim> CoefficientReader<dim>::parse_scalar(const std::string &formula,
                                                      bool may_be_negative) const {
  Coefficient<dim> coefficient = Expression<dim>(formula, 1, constants, data);
  const double value = coefficient.constant().value_or(0);
  if (!std::isfinite(value))
    throw InputError(in_quotes(formula) + " is not finite at any point. Give a finite value.");
  if (value < 0 && !may_be_negative)
    throw InputError(in_quotes(formula) + " is negative at every point. It must be at least 0.");
  return coefficient;
}

template <int dim>
Expression<dim> CoefficientReader<dim>::parse_components(
    const std::vector<std::string> &parts) const {
  for (const std::string &part : parts)
    parse_scalar(part, true);
  return Expression<dim>(join(parts, "; "), parts.size(), constants, data);
}

template <int dim>
Coefficient<dim> CoefficientReader<dim>::scalar(const std::string &key) const {
  return section.parse(key, [&](const std::string &formula) {
    return parse_scalar(formula,
                        key != "Diffusion" && key != "Conductivity" && key != "Specific storage");
  });
}

template <int dim>
std::optional<Coefficient<dim>> CoefficientReader<dim>::optional_scalar(
    const std::string &key) const {
  if (section.text(key).empty())
    return std::nullopt;
  return scalar(key);
}

template <int dim>
VectorCoefficient<dim> CoefficientReader<dim>::velocity() const {
  return section.parse("Velocity", [&](const std::string &text) {
    std::vector<std::string> parts = split_components(text);
    if (parts.size() == 2 && (accepts_flat || (parts[0] == "0" && parts[1] == "0")))
      parts.resize(dim, "0");
    if (parts.size() != dim)
      throw wrong_count(
          text, parts.size(),
          accepts_flat ? "it takes two components, or in 3D three, separated by ';' as in '1; 0'"
          : dim == 2   ? "a mesh in 2D takes two components, separated by ';' as in '1; 0'"
                       : "a mesh in 3D takes three components, separated by ';' as in '1; 0; 0'");
    return VectorCoefficient<dim>(parse_components(parts));
  });
}

template <int dim>
std::optional<TensorCoefficient<dim>> CoefficientReader<dim>::tensor(const std::string &key) const {
  const std::vector<std::string> parts = split_components(section.text(key));
  const std::size_t n = parts.size();
  if (n == 1)
    return std::nullopt;
  return section.parse(key, [&](const std::string &text) {
    const std::size_t n_rows = dim == 2 || (accepts_flat && (n == 2 || n == 4)) ? 2 : 3;
    if (n != n_rows && n != n_rows * n_rows)
      throw wrong_count(
          text, n,
          accepts_flat ? "it takes one, the diagonal, or all entries row by row"
          : dim == 2
              ? "a mesh in 2D takes one, the diagonal 'dxx; dyy', or all four row by row"
              : "a mesh in 3D takes one, the diagonal 'dxx; dyy; dzz', or all nine row by row");
    std::vector<std::string> entries(dim * dim, "0");
    for (std::size_t k = 0; k < n; ++k) {
      const std::size_t row = n == n_rows ? k : k / n_rows, column = k % n_rows;
      entries[row * dim + column] = parts[k];
    }
    return TensorCoefficient<dim>(parse_components(entries));
  });
}

template <int dim>
std::optional<Dispersivity<dim>> CoefficientReader<dim>::dispersivity() const {
  if (section.text("Dispersivity").empty())
    return std::nullopt;
  return section.parse("Dispersivity", [&](const std::string &text) {
    const std::vector<std::string> parts = split_components(text);
    if (parts.size() != 2 && parts.size() != dim)
      throw wrong_count(text, parts.size(),
                        "it takes the lengths along and across the flow, 'aL; aT', and only in 3D "
                        "a third for the vertical");
    const auto length = [&](std::size_t k) { return parse_scalar(parts[k], false); };
    Dispersivity<dim> lengths = {length(0), length(1)};
    if (parts.size() == 3)
      lengths.vertical = length(2);
    return lengths;
  });
}

template <int dim>
typename CoefficientReader<dim>::Condition CoefficientReader<dim>::where(bool has_normal) const {
  // The time is there to be refused by name. A constant hides `z` or `nz`.
  constexpr unsigned int time = 3, first_of_normal = 4;
  std::vector<std::string> variables = {"", "", "", "t", "", "", ""};
  for (unsigned int k = 0; k < (has_normal ? 2 * dim : dim); ++k)
    if (const std::string name = std::string(k < dim ? "" : "n") + "xyz"[k % dim];
        constants.count(name) == 0)
      variables[k < dim ? k : first_of_normal + k - dim] = name;
  const Formula formula = section.parse("Where", [&](const std::string &text) {
    return Formula(text, variables, constants, data.implementation());
  });
  if (formula.depends_on(time))
    section.fail("Where", "It cannot depend on t. Let the values of the section do so.");

  return [formula, path = section.path("Where")](const dealii::Point<dim> &point,
                                                 const dealii::Tensor<1, dim> &normal) {
    std::array<double, first_of_normal + 3> values{};
    for (unsigned int d = 0; d < dim; ++d) {
      values[d] = point[d];
      values[first_of_normal + d] = normal[d];
    }
    const double value = formula(values.data());
    if (!std::isfinite(value))
      throw InputError(path + " is not finite at " + place(point) + ". Mend the formula.");
    return value != 0;
  };
}

template <int dim>
std::vector<dealii::Point<dim>> CoefficientReader<dim>::position() const {
  return section.parse("Position", [&](const std::string &list) {
    const std::vector<Position> ends = parse_points(list, constants);
    if (ends.size() > 2)
      throw InputError("It takes one point, or the two ends of a screen, and has " +
                       std::to_string(ends.size()) + ".");
    if (!accepts_flat)
      require_coordinates(ends, dim);
    std::vector<dealii::Point<dim>> points;
    for (Position end : ends) {
      end.resize(dim);
      points.push_back(to_point<dim>(end));
    }
    return points;
  });
}

template class CoefficientReader<2>;
template class CoefficientReader<3>;

} // namespace eave
