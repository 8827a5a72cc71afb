#include "output/tables.h"

#include "output/output_file.h"

#include <cmath>

namespace eave {
namespace {

std::string csv_field(const TableEntry &entry) {
  if (const double *value = std::get_if<double>(&entry))
    return std::isnan(*value) ? "" : shortest(*value);
  const auto &text = std::get<std::string>(entry);
  const bool padded = !text.empty() && (text.front() == ' ' || text.back() == ' ');
  if (!padded && text.find_first_of(",\"\r\n") == std::string::npos)
    return text;
  std::string field = "\"";
  for (const char letter : text)
    field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

template <typename Entry>
void append_csv_row(std::string &text, const std::vector<Entry> &row) {
  for (std::size_t k = 0; k < row.size(); ++k)
    text.append(k > 0 ? "," : "").append(csv_field(row[k]));
  text += '\n';
}

} // namespace

std::string to_csv(const Table &table) {
  std::string text;
  append_csv_row(text, table.header);
  for (const std::vector<TableEntry> &row : table.rows) {
    AssertDimension(row.size(), table.header.size());
    append_csv_row(text, row);
  }
  return text;
}

template <int dim>
void write_solution_csv(const std::filesystem::path &file, const Mesh<dim> &mesh,
                        const dealii::Vector<double> &values, const dealii::Vector<double> &head) {
  constexpr int digits = std::numeric_limits<double>::max_digits10;
  AssertDimension(values.size(), mesh.n_vertices());
  OutputFile out(file);
  const bool has_head = head.size() > 0;
  out.write(std::string(dim == 2 ? "x,y,u" : "x,y,z,u") + (has_head ? ",head\n" : "\n"));
  out.write_lines(mesh.n_vertices(), [&](Index vertex, std::string &text) {
    for (unsigned int d = 0; d < dim; ++d)
      append_number(text, mesh.vertex(vertex)[d], ',', std::chars_format::general, digits);
    append_number(text, values[vertex], has_head ? ',' : '\n', std::chars_format::general, digits);
    if (has_head)
      append_number(text, head[vertex], '\n', std::chars_format::general, digits);
  });
  out.close();
}

template void write_solution_csv(const std::filesystem::path &, const Mesh<2> &,
                                 const dealii::Vector<double> &, const dealii::Vector<double> &);
template void write_solution_csv(const std::filesystem::path &, const Mesh<3> &,
                                 const dealii::Vector<double> &, const dealii::Vector<double> &);

} // namespace eave
