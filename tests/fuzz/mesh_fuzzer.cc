// A libFuzzer target for the mesh readers and the constructor of a Mesh. scripts/fuzz builds and
// runs it. An input is the name of a file, a line break, and the file's content.

#include <eave/base/errors.h>
#include <eave/mesh/mesh.h>

#include "base/words.h"
#include "mesh/readers/budget_samples.h"
#include "mesh/readers/formats.h"
#include "mesh/readers/modflow/cell_budget.h"
#include "mesh/readers/readers.h"
#include "mesh/readers/volume_samples.h"

#include <deal.II/base/multithread_info.h>

#include <cstdlib>
#include <fstream>

namespace {

/// Separates the files in an input for a format that has several.
constexpr char file_separator = '|';

/// The folder that holds the corpus and the files that a reader looks for beside its own.
std::filesystem::path workplace;

/// matio and netCDF have no instrumentation to guide the fuzzer, and are slow. So a run is of MAT
/// files if EAVE_FUZZ_MATLAB is set, of Exodus files if EAVE_FUZZ_EXODUS is, and else of all
/// others.
const bool only_matlab = std::getenv("EAVE_FUZZ_MATLAB") != nullptr;
const bool only_exodus = std::getenv("EAVE_FUZZ_EXODUS") != nullptr;

/// A few bytes can describe a large grid, which is sound but slow.
constexpr std::size_t most_checked_cells = 2000;

bool is_matlab(const std::filesystem::path &ending, const std::string &content) {
  return eave::lower_case(ending.string()) == ".mat" ||
         eave::lower_case(content).find("matlab") != std::string::npos;
}

bool is_exodus(const std::filesystem::path &ending, const std::string &content) {
  const std::string letters = eave::lower_case(ending.string() + " " + content);
  for (const char *sign : {".e ", ".ex", ".g ", ".gen ", "cdf", "\x89hdf"})
    if (letters.find(sign) != std::string::npos)
      return true;
  return false;
}

/// Three dimensions of MODFLOW with two digits each stay within the fuzzer's memory.
bool has_long_number(const std::string &content) {
  std::size_t n_digits = 0;
  for (const char letter : eave::lower_case(content).substr(0, content.find("GRIDDATA")))
    if ((n_digits = letter >= '0' && letter <= '9' ? n_digits + 1 : 0) > 2)
      return true;
  return false;
}

void write_file(const std::filesystem::path &file, std::string_view content) {
  std::ofstream(file, std::ios::binary) << content;
}

void write_seeds(const std::filesystem::path &corpus) {
  std::vector<eave::test::Sample> samples = eave::test::all_samples();
  const std::string pair = eave::test::node_sample + file_separator + eave::test::ele_sample;
  samples.push_back({"a.node", pair, true});
  samples.push_back({"b.node", pair + file_separator + "0 2 0 1\n1 1\n0 0 1 5\n0\n", true});
  samples.push_back({"lattice.vtk",
                     "# vtk DataFile Version 2.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 "
                     "1 3\nSPACING 1 1 1\nCELL_DATA 4\nFIELD f 1\nlabel 1 4 bit\n0 1 1 0\n",
                     true});
  samples.push_back({"seam.off",
                     "OFF\n10 3\n0 0 0\n1 0 1\n1 2 1\n0 2 0\n1 0 1\n2 0 2\n2 1 2\n1 1 1\n2 2 2\n"
                     "1 2 1\n4 0 1 2 3\n4 4 5 6 7\n4 9 8 6 7\n",
                     true});
  for (const std::string type : {"ImageData", "RectilinearGrid", "StructuredGrid"})
    samples.push_back({type + ".vti", eave::test::lattice_sample(type), true});
  samples.push_back({"keys.vtu", eave::test::own_groups_sample(true), true});
  samples.push_back({"indices.vtu", eave::test::own_groups_sample(false), true});
  samples.push_back({"a.pvtu",
                     eave::test::pvtu_sample({"input.ele", "input.poly"}) + file_separator +
                         eave::test::own_groups_sample(false) + file_separator +
                         eave::test::lattice_sample("ImageData"),
                     true});
  samples.push_back({"twice.msh", eave::test::msh2_sample() + eave::test::msh2_sample(), true});
  samples.push_back({"map.off",
                     "OFF\n7 2\n500000.01 6000000.02\n500009.13 6000001.04\n500008.05 6000009.16\n"
                     "500009.13 6000001.04\n500017.27 6000005.38\n500008.05 6000009.16\n"
                     "500008.59 6000005.11\n3 0 1 2\n4 3 4 5 6\n",
                     true});
  const std::string lattice =
      eave::test::mat_matrix("p", {2, 9}, {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2, 2, 2});
  for (const double width : {4, 6})
    samples.push_back({eave::number(width) + ".mat",
                       eave::test::mat_file(
                           {lattice, eave::test::mat_matrix("t", {width, 12 / width},
                                                            {1, 3, 9, 2, 6, 5, 1, 9, 7, 5, 8, 4})}),
                       false});
  for (const eave::test::Sample &sample : eave::test::volume_samples())
    samples.push_back(sample);
  const std::string nodes = "9 3 0 0\n" + eave::test::house_rows(0) + file_separator;
  samples.push_back({"hardcore.node", nodes + eave::test::hardcore_house(), true});
  samples.push_back({"tetgen.node", nodes + "1 4 1\n0 0 1 3 4 7\n||1 1\n0 0 1 3 2\n", true});
  samples.push_back(
      {"tetrahedron.msh", "4 1 1\n0 0 0 0\n3 0 0 0\n0 3 0 0\n0 0 2 0\n1 2 3 4 6\n1 2 3 5\n", true});
  samples.push_back({"a.dis", eave::test::dis_sample, true});
  samples.push_back(
      {"external.dis",
       eave::test::replaced(eave::test::dis_sample, "CONSTANT 4", "OPEN/CLOSE input.ele (BINARY)") +
           file_separator + std::string(52, 0) + eave::test::packed<double>({4, 5, 6, 7}),
       false});
  eave::test::NetcdfVariables sets = {{"ns_prop1", {{1}, {2}}}, {"node_ns1", {{3}, {5, 6, 9}}}};
  sets.merge(eave::test::exodus_house());
  samples.push_back({"sets.e", eave::test::netcdf_file(sets), false});
  samples.push_back({"rows.grb", eave::test::grb_sample(true), false});
  samples.push_back(
      {"flows.cbc",
       eave::test::connected_grb_sample() + file_separator + eave::test::budget_sample(), false});
  for (const int bits : {0, 32, 64}) {
    std::string files;
    for (const auto &[name, content] : eave::test::openfoam_house(bits))
      files += file_separator + content;
    samples.push_back({std::to_string(bits) + ".foam", files, false});
  }
  for (const eave::test::Sample &sample : samples)
    write_file(corpus / sample.name, sample.name + "\n" + sample.bytes);
}

/// Takes further files off the end of `content` and puts them beside the first, under these names.
void split_files(std::string &content, std::initializer_list<const char *> names) {
  std::string rest = content;
  content.resize(std::min(content.size(), content.find(file_separator)));
  for (const char *name : names) {
    rest.erase(0, std::min(rest.size(), rest.find(file_separator)));
    std::filesystem::remove(workplace / name);
    if (!rest.empty())
      write_file(workplace / name, rest.erase(0, 1).substr(0, rest.find(file_separator)));
  }
}

double measure_of(const eave::Mesh<2> &mesh) {
  return mesh.area();
}

double measure_of(const eave::Mesh<3> &mesh) {
  return mesh.volume();
}

template <int dim>
void check_mesh(eave::MeshDescription<dim> &description) {
  if (description.cell_offsets.size() <= most_checked_cells &&
      !(measure_of(eave::Mesh<dim>(std::move(description))) > 0))
    std::abort();
}

/// The content is a .grb file and then its budget.
void check_budget(std::string_view content) {
  namespace modflow = eave::readers::modflow;
  const std::string_view grid = content.substr(0, content.find(file_separator));
  content.remove_prefix(std::min(content.size(), grid.size() + 1));
  const modflow::CellBudget budget =
      modflow::parse_cell_budget(content, modflow::parse_connections(grid));
  for (const modflow::SavedStep &step : budget.steps)
    if (step.face_flows.size() != budget.connections.cells.size() ||
        step.packages.size() != budget.packages.size())
      std::abort();
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int *, char ***arguments) {
  dealii::MultithreadInfo::set_thread_limit(1);
  workplace = std::filesystem::path((*arguments)[0]).parent_path();
  std::filesystem::create_directories(workplace / "corpus");
  write_seeds(workplace / "corpus");
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char *data, std::size_t size) {
  const std::string_view input(data, size);
  const std::size_t line_end = input.find('\n');
  if (line_end == std::string_view::npos)
    return 0;
  const std::filesystem::path ending = std::filesystem::path(input.substr(0, line_end)).extension();
  std::string content(input.substr(line_end + 1));
  const bool is_modflow = eave::lower_case(ending.string()).find(".dis") == 0;
  if (is_matlab(ending, content) != only_matlab || is_exodus(ending, content) != only_exodus ||
      (is_modflow && has_long_number(content)))
    return 0;
  // A .pvtu and MODFLOW may give their files any names, and so take those of Triangle's.
  if (ending == ".node" || ending == ".pvtu" || is_modflow)
    split_files(content, {"input.ele", "input.poly", "input.face"});
  if (ending == ".foam")
    split_files(content,
                {"boundary", "cellZones", "faceZones", "faces", "neighbour", "owner", "points"});
  try {
    if (ending == ".cbc") {
      check_budget(content);
      return 0;
    }
    // netCDF does crash on damaged files.
    auto description = ending == ".foam"
                           ? eave::readers::read_openfoam(workplace)
                           : eave::describe_mesh((workplace / "input").concat(ending.string()),
                                                 content, {only_exodus});
    std::visit([](auto &mesh) { check_mesh(mesh); }, description);
  } catch (const eave::InputError &) {
    return 0;
  }
  return 0;
}
