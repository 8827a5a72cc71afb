#pragma once

#include <eave/mesh/mesh.h>

#include <deal.II/lac/vector.h>

#include <filesystem>
#include <variant>

namespace eave {

/// A text, or a number. A number that is NaN leaves its place empty.
using TableEntry = std::variant<std::string, double>;

struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<TableEntry>> rows = {};
};

/// Comma-separated values by RFC 4180, with each number in the fewest digits that give it back.
std::string to_csv(const Table &table);

/// Writes the header `x,y,u` or `x,y,z,u`, with `head` unless that is empty, and a row for each
/// vertex, with 17 digits. Throws an OutputError.
template <int dim>
void write_solution_csv(const std::filesystem::path &file, const Mesh<dim> &mesh,
                        const dealii::Vector<double> &values,
                        const dealii::Vector<double> &head = {});

} // namespace eave
