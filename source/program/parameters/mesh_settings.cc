#include <eave/mesh/generators.h>

#include "base/words.h"
#include "mesh/readers/formats.h"
#include "program/parameters/lists.h"
#include "program/parameters/settings.h"

#include <algorithm>

namespace eave {
namespace {

constexpr long max_layers = 100'000, max_sublayers = 1000;

void parse_box(const std::string &list, const Constants &constants, MeshSettings &mesh) {
  const std::vector<std::string> entries = split_formulas(list);
  const std::string flat = "xmin, ymin, xmax, ymax", solid = "xmin, ymin, zmin, xmax, ymax, zmax";
  if (entries.size() != 4 && entries.size() != 6)
    throw InputError("It takes four numbers, " + flat + ", or six, " + solid + ", and " +
                     in_quotes(list) + " has " + std::to_string(entries.size()) + ".");
  const std::size_t dimension = entries.size() / 2;
  for (std::size_t d = 0; d < dimension; ++d) {
    mesh.lower.push_back(evaluate_number(entries[d], constants));
    mesh.upper.push_back(evaluate_number(entries[d + dimension], constants));
    if (mesh.lower[d] >= mesh.upper[d])
      throw InputError("The box " + in_quotes(list) + " is empty. The order is " +
                       (dimension == 2 ? flat : solid) + ".");
  }
}

auto as_surface(const std::string &text, const Constants &constants, const FieldData &data) {
  return [formula = Formula(text, {"x", "y"}, constants, data.implementation())](
             const dealii::Point<2> &point) {
    return formula(std::array{point[0], point[1], 0.}.data());
  };
}

std::optional<LayerSettings> read_layers(const Section &section, const Constants &constants,
                                         const FieldData &data,
                                         std::vector<std::string> &warnings) {
  for (const std::string key : {"Bottom", "Top"})
    section.parse(key, [&](const std::string &text) { as_surface(text, constants, data); });
  LayerSettings layers = {static_cast<unsigned int>(section.integer("Layers")),
                          section.text("Bottom"), section.text("Top"), constants};
  if (layers.n_layers > 0)
    return layers;
  for (const auto &[key, usual] : {std::pair("Bottom", "0"), std::pair("Top", "1")})
    if (section.text(key) != usual)
      warnings.push_back(section.about(key, "It has no effect with Layers = 0."));
  return std::nullopt;
}

template <int dim>
Mesh<dim> generate_in_box(const MeshSettings &mesh) {
  const std::vector<std::string> names = generator_names<dim>();
  if (std::count(names.begin(), names.end(), mesh.generator) == 0)
    throw InputError("Mesh/Generator: " + in_quotes(mesh.generator) +
                     (dim == 2 ? " makes polyhedra, but Mesh/Box has four numbers. Give it six"
                               : " makes polygons, but Mesh/Box has six numbers. Give it four and "
                                 "set Mesh/Layers") +
                     ", or choose one of " + join(names) + ".");
  return generate_mesh<dim>(mesh.generator, mesh.resolution, to_point<dim>(mesh.lower),
                            to_point<dim>(mesh.upper), mesh.seed);
}

} // namespace

std::vector<std::string> all_generator_names() {
  std::vector<std::string> names = generator_names<2>();
  for (const std::string &name : generator_names<3>())
    if (std::count(names.begin(), names.end(), name) == 0)
      names.push_back(name);
  return names;
}

void declare_mesh(Section &section) {
  section.describe("A mesh file, or a generated mesh of a box.");
  section.declare("File", "",
                  "Relative to the parameter file. The format follows from its ending and content, "
                  "and the dimension from its cells. "
                  "When it is empty, `Generator` makes the mesh.");
  section.declare_choice("Generator", "lloyd", all_generator_names(),
                         "The kind of generated mesh. `voronoi` and `lloyd` serve both dimensions, "
                         "the last three only 3D, and the others only 2D.");
  section.declare_integer("Resolution", 32, 1, max_resolution,
                          "Generated cells measure about the shortest side of `Box` over this.");
  section.declare("Box", "0, 0, 1, 1",
                  "The generated domain: xmin, ymin, xmax, ymax. Six numbers ask for 3D: xmin, "
                  "ymin, zmin, xmax, ymax, zmax.");
  section.declare_integer("Seed", 1, 0, std::numeric_limits<int>::max(),
                          "The same seed gives the same mesh.");
  section.declare_integer(
      "Layers", 0, 0, max_layers,
      "Above 0, the 2D mesh, generated or read, becomes so many layers of prisms.");
  section.declare("Bottom", "0",
                  "z of the lowest surface of the layers: a formula in `x`, `y` and the arrays of "
                  "the 2D mesh.");
  section.declare("Top", "1",
                  "z of their highest surface. Where the two meet, the layers pinch out.");
  section.declare_integer("Sublayers", 1, 1, max_sublayers,
                          "Each layer of a MODFLOW grid becomes so many. Values lie on the "
                          "surfaces between them, so 4 or more "
                          "keep an aquifer apart from its neighbours.");
  section.declare_choice("Join seams", "true", {"true", "false"},
                         "Whether cells of a file that touch without sharing their vertices are "
                         "joined. `false` keeps a slit open.");
  section.declare_choice(
      "Coordinates", "cartesian", {"cartesian", "axisymmetric"},
      "`axisymmetric` turns a 2D mesh about the line x = 0: x is the radius, and "
      "integrals cover the full turn.");
}

MeshSettings read_mesh_settings(const Section &section, const Constants &constants,
                                const FieldData &data, std::vector<std::string> &warnings) {
  MeshSettings mesh;
  if (!section.text("File").empty())
    mesh.file = resolve_file(section, "File", section.text("File"));
  mesh.repair.join_seams = section.text("Join seams") == "true";
  mesh.n_sublayers = section.integer("Sublayers");
  mesh.generator = section.text("Generator");
  mesh.resolution = section.integer("Resolution");
  mesh.seed = section.integer("Seed");
  section.parse("Box", [&](const std::string &list) { parse_box(list, constants, mesh); });
  mesh.layers = read_layers(section, constants, data, warnings);
  if (mesh.layers && mesh.file.empty() && mesh.lower.size() == 3)
    section.fail("Layers",
                 "They stand on a 2D mesh, but Mesh/Box has six numbers. Give it four, and the "
                 "heights in Bottom and Top.");
  return mesh;
}

std::filesystem::path resolve_file(const Section &section, const std::string &key,
                                   const std::string &name) {
  const std::filesystem::path &holder = section.key(key).origin.file;
  if (!holder.empty())
    return holder.parent_path() / name;
  // On the command line, the shell completes names in the working directory.
  std::filesystem::path beside = section.opened.file.parent_path() / name;
  std::error_code ignored;
  if (!std::filesystem::exists(beside, ignored) && std::filesystem::exists(name, ignored))
    return name;
  return beside;
}

std::string MeshSettings::label() const {
  return (file.empty() ? generator + " " + std::to_string(resolution) : file.string()) +
         (layers ? " in " + counted(layers->n_layers, "layer") : "");
}

AnyMesh MeshSettings::build() const {
  if (const std::string ending = lower_case(file.extension().string());
      n_sublayers > 1 && ending != ".grb" && ending != ".dis" && ending != ".disv")
    throw InputError("Mesh/Sublayers divides the layers of a .grb, .dis or .disv file, and " +
                     label() + " is none. Set it to 1.");
  if (!file.empty())
    return read_any_mesh(file, repair, {/*isolate_mat_files=*/true, n_sublayers});
  if (lower.size() == 2)
    return generate_in_box<2>(*this);
  return generate_in_box<3>(*this);
}

Mesh<3> LayerSettings::build(const AnyMesh &plan, const Tables &tables) const {
  if (!std::holds_alternative<Mesh<2>>(plan))
    throw InputError(
        "Mesh/Layers: They stand on a 2D mesh, but this one has polyhedra. Set it to 0.");
  try {
    const FieldData data(std::get<Mesh<2>>(plan), tables.by_name);
    return extrude_mesh(std::get<Mesh<2>>(plan), n_layers, as_surface(bottom, constants, data),
                        as_surface(top, constants, data));
  } catch (const InputError &error) {
    throw InputError(std::string("Mesh/Layers between Bottom and Top: ") + error.what());
  }
}

} // namespace eave
