#include "base/text_file.h"
#include "mesh/readers/modflow/layered_grid.h"
#include "mesh/readers/modflow/text_input.h"
#include "mesh/readers/readers.h"

namespace eave::readers {
namespace modflow {
namespace {

/// Reads the input file of the package DIS or DISV, whose dimensions tell which it is.
class TextGridReader {
public:
  explicit TextGridReader(Source &source)
      : folder(source.file.parent_path()), text(plain_text(std::move(source.bytes))), in(text) {}

  Description read(std::size_t n_sublayers) {
    if (!same_word(in.peek(), "BEGIN"))
      in.expected("'BEGIN', as in MODFLOW 6 (older versions are not read)", in.word());
    while (!in.at_end())
      read_block();
    require(grid.n_layers > 0, "the block DIMENSIONS");
    require(!grid.top.empty(), "the array TOP");
    require(!grid.bottoms.empty(), "the array BOTM");
    if (has_rows()) {
      require(!widths.empty() && !heights.empty(), "the arrays DELR and DELC");
      grid.set_rectangles(widths, heights);
    }
    require(!grid.polygons.empty(), "the blocks VERTICES and CELL2D");
    if (!has_rows())
      builder.leave_out("the centers of cells");
    return describe(grid, n_sublayers, builder);
  }

private:
  bool has_rows() const { return n_vertices == 0; }

  void require(bool is_there, const std::string &what) const {
    if (!is_there)
      in.fail("The file has not given " + what + " so far. It is truncated, or out of order.");
  }

  void read_block() {
    in.expect("BEGIN");
    const std::string_view word = in.word();
    const std::string name = lower_case(word);
    in.rest_of_line();
    if (std::count(seen.begin(), seen.end(), name) > 0)
      in.fail("The block " + in_quotes(word) + " comes twice.");
    seen.push_back(name);
    if (name != "options" && name != "dimensions")
      require(grid.n_layers > 0, "the block DIMENSIONS");
    if (name == "options")
      read_lines([&] { read_option(); });
    else if (name == "dimensions")
      read_dimensions();
    else if (name == "griddata")
      read_lines([&] { read_grid_array(); });
    else if (name == "vertices" && !has_rows())
      read_table([&](Scanner &rows) { read_vertices(rows); });
    else if (name == "cell2d" && !has_rows())
      read_table([&](Scanner &rows) { read_polygons(rows); });
    else
      in.fail("The block " + in_quotes(word) + " is none of this package, which is " +
              (has_rows() ? "DIS." : "DISV."));
    in.expect("END");
    in.rest_of_line();
  }

  void read_lines(const std::function<void()> &read_line) {
    while (!in.at_end() && !same_word(in.peek(), "END"))
      read_line();
  }

  void read_table(const std::function<void(Scanner &)> &read_rows) {
    if (!in.accept("OPEN/CLOSE"))
      return read_rows(in);
    scan_external_file(in, folder, read_rows);
  }

  void read_option() {
    in.start_row();
    if (in.accept("XORIGIN"))
      grid.origin[0] = in.real("a coordinate");
    else if (in.accept("YORIGIN"))
      grid.origin[1] = in.real("a coordinate");
    else if (in.accept("ANGROT"))
      grid.rotation = in.real("an angle");
    else
      builder.leave_out("the option " + in_quotes(in.word()));
    in.rest_of_line();
  }

  void read_dimensions() {
    std::size_t n_layers = 0, n_polygons = 0;
    read_lines([&] {
      in.start_row();
      std::size_t *const size = in.accept("NLAY")    ? &n_layers
                                : in.accept("NROW")  ? &n_rows
                                : in.accept("NCOL")  ? &row_length
                                : in.accept("NCPL")  ? &n_polygons
                                : in.accept("NVERT") ? &n_vertices
                                                     : nullptr;
      if (size == nullptr)
        in.expected("a dimension of DIS or DISV, such as 'NLAY'", in.word());
      *size = in.count("layers, rows, columns or vertices", 0, max_grid_cells);
      in.rest_of_line();
    });
    try {
      grid.set_size(n_layers, has_rows() ? n_rows * row_length : n_polygons);
    } catch (const InputError &error) {
      in.fail(error.what());
    }
  }

  void read_grid_array() {
    in.start_row();
    const std::string_view word = in.word();
    const std::string name = lower_case(word);
    const bool is_of_cells = name == "botm" || name == "idomain";
    std::vector<double> *const values = name == "top"                  ? &grid.top
                                        : name == "botm"               ? &grid.bottoms
                                        : name == "idomain"            ? &grid.domain
                                        : name == "delr" && has_rows() ? &widths
                                        : name == "delc" && has_rows() ? &heights
                                                                       : nullptr;
    if (values == nullptr)
      in.expected("an array such as 'BOTM' (has the one before it too many numbers?)", word);
    if (!values->empty())
      in.fail("The array " + in_quotes(word) + " comes twice.");
    if (in.accept("NETCDF"))
      in.fail("Arrays in a netCDF file are not read. Give the model's .grb file instead.");
    const std::size_t n_records = in.accept("LAYERED") && is_of_cells ? grid.n_layers : 1;
    in.rest_of_line();
    const std::size_t n = is_of_cells      ? grid.n_cells()
                          : name == "top"  ? grid.n_columns
                          : name == "delr" ? row_length
                                           : n_rows;
    for (std::size_t k = 0; k < n_records; ++k)
      read_array(in, folder, n / n_records, name == "idomain", *values);
  }

  /// Starts a row, and takes its number, which must follow that of the last.
  static void start_numbered_row(Scanner &rows, const std::string &item, std::size_t number) {
    rows.start_row();
    if (const std::string_view word = rows.word(); parse_integer(word) != static_cast<long>(number))
      rows.expected(item + " " + std::to_string(number), word);
  }

  void read_vertices(Scanner &rows) {
    for (std::size_t vertex = 1; vertex <= n_vertices; ++vertex) {
      start_numbered_row(rows, "vertex", vertex);
      for (int d = 0; d < 2; ++d)
        grid.vertices.push_back(rows.real("a coordinate"));
      rows.rest_of_line();
    }
  }

  void read_polygons(Scanner &rows) {
    require(!grid.vertices.empty(), "the block VERTICES");
    for (std::size_t cell = 1; cell <= grid.n_columns; ++cell) {
      start_numbered_row(rows, "cell", cell);
      for (int d = 0; d < 2; ++d)
        rows.real("a coordinate of the cell's center");
      std::vector<Index> ring(rows.count("vertices of a cell", 1, max_face_vertices));
      for (Index &vertex : ring)
        vertex = rows.point(1, n_vertices);
      try {
        grid.add_polygon(std::move(ring));
      } catch (const InputError &error) {
        rows.fail(error.what());
      }
      rows.rest_of_line();
    }
  }

  std::filesystem::path folder;
  std::string text;
  Scanner in;
  DescriptionBuilder builder;
  LayeredGrid grid;
  std::vector<std::string> seen;
  std::size_t n_rows = 0;
  std::size_t row_length = 0;
  std::size_t n_vertices = 0;
  /// DELR and DELC.
  std::vector<double> widths;
  std::vector<double> heights;
};

} // namespace
} // namespace modflow

Description read_modflow_text(Source &source) {
  return modflow::TextGridReader(source).read(source.options.n_sublayers);
}

} // namespace eave::readers
