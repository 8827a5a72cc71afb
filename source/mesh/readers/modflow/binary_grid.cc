#include "mesh/readers/modflow/binary_grid.h"

#include "base/text_file.h"
#include "mesh/readers/modflow/layered_grid.h"
#include "mesh/readers/readers.h"

namespace eave::readers {
namespace modflow {

BinaryGridFile::BinaryGridFile(std::string_view bytes) : in(bytes) {
  in.set_binary();
  kind = lower_case(header_value("GRID"));
  if (kind != "dis" && kind != "disv")
    in.fail("The grid is of the type " + in_quotes(kind) + ". Only DIS and DISV are read.");
  header_value("VERSION");
  const std::size_t n_lines = header_count("NTXT"), line_length = header_count("LENTXT");
  std::vector<std::string_view> lines(in.check_count(n_lines, "variables", line_length));
  for (std::string_view &line : lines)
    line = in.bytes(line_length);
  for (const std::string_view line : lines)
    read_variable(line);
  if (!in.remainder().empty())
    in.fail("The file goes on after its last variable.");
}

std::string_view BinaryGridFile::header_value(std::string_view keyword) {
  constexpr std::size_t line_length = 50;
  Scanner line(in.bytes(line_length));
  if (!line.accept(keyword))
    in.expected(in_quotes(keyword) + ", as in a binary grid file of MODFLOW 6", line.word());
  return line.word();
}

std::size_t BinaryGridFile::header_count(std::string_view keyword) {
  const std::string_view word = header_value(keyword);
  const long value = parse_integer(word).value_or(0);
  if (value <= 0)
    in.expected("a count after " + in_quotes(keyword), word);
  return value;
}

void BinaryGridFile::read_variable(std::string_view text) {
  Scanner line(text, '#');
  const std::string name(line.word());
  const std::string kind_of_number = lower_case(line.word());
  const auto type = number_type(kind_of_number == "integer"     ? "int32"
                                : kind_of_number == "double"    ? "float64"
                                : kind_of_number == "single"    ? "float32"
                                : kind_of_number == "character" ? "uint8"
                                                                : "");
  if (!type || !line.accept("NDIM") || !parse_integer(line.word()))
    in.fail("The header does not give the type and the size of " + in_quotes(name) + ".");
  std::size_t n = 1;
  while (!line.at_end()) {
    const long extent = parse_integer(line.word()).value_or(-1);
    n *= in.check_count(extent, "numbers", n * type->size);
  }
  variables[name] = {*type, in.bytes(n * type->size)};
}

namespace {

void read_binary_polygons(const BinaryGridFile &file, LayeredGrid &grid) {
  const std::size_t n_vertices = file.count("NVERT");
  grid.vertices = file.numbers("VERTICES", 2 * n_vertices);
  const std::vector<Index> starts = file.numbers<Index>("IAVERT", grid.n_columns + 1);
  std::vector<Index> rings = file.numbers<Index>("JAVERT", file.count("NJAVERT"));
  if (starts[0] != 1 || starts.back() != rings.size() + 1 ||
      !std::is_sorted(starts.begin(), starts.end()))
    throw InputError("IAVERT must rise from 1 to one more than the length of JAVERT.");
  for (Index &vertex : rings)
    if (--vertex >= n_vertices)
      throw InputError("JAVERT has the vertex " + std::to_string(vertex + 1) + ", but there are " +
                       counted(n_vertices, "vertex", "vertices") + ", numbered from 1.");
  for (std::size_t column = 0; column < grid.n_columns; ++column)
    grid.add_polygon({rings.begin() + starts[column] - 1, rings.begin() + starts[column + 1] - 1});
}

} // namespace
} // namespace modflow

Description read_modflow_binary(Source &source) {
  const modflow::BinaryGridFile file(source.bytes);
  modflow::LayeredGrid grid;
  const bool has_rows = file.kind == "dis";
  grid.set_size(file.count("NLAY"),
                has_rows ? file.count("NROW") * file.count("NCOL") : file.count("NCPL"));
  grid.top = file.numbers("TOP", grid.n_columns);
  grid.bottoms = file.numbers("BOTM", grid.n_cells());
  if (file.has("IDOMAIN"))
    grid.domain = file.numbers("IDOMAIN", grid.n_cells());
  grid.origin = {file.numbers("XORIGIN", 1)[0], file.numbers("YORIGIN", 1)[0]};
  grid.rotation = file.numbers("ANGROT", 1)[0];
  if (has_rows)
    grid.set_rectangles(file.numbers("DELR", file.count("NCOL")),
                        file.numbers("DELC", file.count("NROW")));
  else
    modflow::read_binary_polygons(file, grid);

  DescriptionBuilder builder;
  if (file.has("CELLX"))
    builder.leave_out("the centers of cells");
  if (file.has("ICELLTYPE"))
    builder.leave_out("ICELLTYPE, which says whether a cell can fall dry");
  if (file.has("CRS"))
    builder.leave_out("the coordinate reference system");
  return describe(grid, source.options.n_sublayers, builder);
}

} // namespace eave::readers
