#pragma once

#include <eave/problem/problem.h>

#include "program/parameters/section.h"

namespace eave {

/// Turns the formulas of one section into coefficients. Functions throw an InputError that names
/// the key.
template <int dim>
class CoefficientReader {
public:
  using Condition = std::function<bool(const dealii::Point<dim> &, const dealii::Tensor<1, dim> &)>;

  /// With `may_be_flat`, the vectors and tensors of two dimensions pass too. That serves to check
  /// the formulas before a file has told the dimension, and the coefficients are then of no use.
  CoefficientReader(const Section &keys, const Constants &names, const FieldData &field_data,
                    bool may_be_flat)
      : section(keys), constants(names), data(field_data), accepts_flat(may_be_flat) {}

  Coefficient<dim> scalar(const std::string &key) const;
  /// Nothing for an empty key.
  std::optional<Coefficient<dim>> optional_scalar(const std::string &key) const;

  /// `Velocity`. Its default, `0; 0`, serves in any dimension.
  VectorCoefficient<dim> velocity() const;
  /// From its diagonal or all its entries. Nothing if it is one formula, or none.
  std::optional<TensorCoefficient<dim>> tensor(const std::string &key) const;
  /// Nothing if `Dispersivity` is empty.
  std::optional<Dispersivity<dim>> dispersivity() const;

  /// `Where`, as a test of a point and, if the formula may use that, of the normal.
  Condition where(bool has_normal) const;

  /// `Position`, which may be empty.
  std::vector<dealii::Point<dim>> position() const;

private:
  /// A formula of one component. What is the same everywhere is judged at once.
  Coefficient<dim> parse_scalar(const std::string &formula, bool may_be_negative) const;
  Expression<dim> parse_components(const std::vector<std::string> &parts) const;

  const Section &section;
  const Constants &constants;
  const FieldData &data;
  bool accepts_flat;
};

} // namespace eave
