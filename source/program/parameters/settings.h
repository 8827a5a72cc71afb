#pragma once

#include <eave/problem/problem.h>
#include <eave/solvers/solve.h>

#include "program/parameters/parameters.h"
#include "program/parameters/position.h"

#include <variant>

/// The parameters as the objects that the library takes. Each section is declared beside the
/// function that reads it. Those functions throw an InputError for all that can be known to be
/// wrong without a mesh.
namespace eave {

inline constexpr long max_resolution = 100'000;

using AnyMesh = std::variant<Mesh<2>, Mesh<3>>;

/// What the sections Table have read.
struct Tables {
  std::map<std::string, DataTable> by_name;
  std::vector<std::string> warnings;

  /// For checking formulas. If the mesh `may_have_arrays`, any name passes for one.
  FieldData before_mesh(bool may_have_arrays) const;
};

void declare_table(Section &section);
Tables read_tables(const Parameters &parameters);

/// The prisms that a flat mesh becomes.
struct LayerSettings {
  unsigned int n_layers;
  /// Formulas in x, y, these constants, and the arrays of the plan.
  std::string bottom, top;
  Constants constants;

  Mesh<3> build(const AnyMesh &plan, const Tables &tables) const;
};

struct MeshSettings {
  /// If it is empty, the generator makes the mesh.
  std::filesystem::path file;
  RepairOptions repair;
  unsigned int n_sublayers = 1;
  std::string generator;
  unsigned int resolution = 0;
  Position lower, upper;
  unsigned int seed = 0;
  std::optional<LayerSettings> layers;

  /// The file, or the generator and its resolution, and the number of layers.
  std::string label() const;
  /// The same without the file's directory.
  std::string short_label() const { return std::filesystem::path(label()).filename(); }
  /// The mesh of the file or the generator, without the layers.
  AnyMesh build() const;
};

void declare_mesh(Section &section);
MeshSettings read_mesh_settings(const Section &section, const Constants &constants,
                                const FieldData &data, std::vector<std::string> &warnings);

/// The generators of both dimensions.
std::vector<std::string> all_generator_names();

/// Where a file is that a key names: relative to the parameter file that holds the key.
std::filesystem::path resolve_file(const Section &section, const std::string &key,
                                   const std::string &name);

template <int dim>
struct ProblemSettings {
  /// Lacks the sampled velocity, which needs a mesh.
  Problem<dim> problem;
  std::optional<Coefficient<dim>> exact;
  /// Of values that have no effect.
  std::vector<std::string> warnings;
};

void declare_equation(Section &section);
void declare_boundary(Section &section);
void declare_region(Section &section);
template <int dim>
ProblemSettings<dim> read_problem_settings(const Parameters &parameters, const Constants &constants,
                                           const FieldData &data);

/// Throws what read_problem_settings() would, and returns its warnings. While the dimension is not
/// known, each value passes that would in either.
std::vector<std::string> check_problem_settings(const Parameters &parameters,
                                                const Constants &constants, const FieldData &data,
                                                std::optional<unsigned int> dimension);

struct TimeSettings {
  double end = 0;
  double step = 0;
  unsigned int n_outputs = 0;
  double start = 0;
  /// Ascending, and between the start and the end.
  std::vector<double> stops = {};

  bool is_transient() const { return end > start; }
};

/// The Output/Directory in the record of a run. A path there would let a copy of the record replace
/// the results of that run.
inline constexpr const char *automatic_directory = "<auto>";

struct OutputSettings {
  std::filesystem::path directory;
  bool vtu = false, csv = false, png = false, mtx = false;
  std::vector<Position> probes;
  /// Its two ends, or nothing.
  std::vector<Position> line;
};

void declare_output(Section &section);
OutputSettings read_output_settings(const Section &section, const Constants &constants);

/// Throws an InputError unless the probes and the line have so many coordinates.
void require_dimension(const OutputSettings &output, const Section &section,
                       unsigned int dimension);

/// The lists as they are given, so each may be empty.
struct StudySettings {
  std::vector<std::string> methods;
  std::vector<std::string> generators;
  std::vector<unsigned int> resolutions;
  std::vector<std::filesystem::path> mesh_files;
  std::string swept_constant;
  std::vector<double> swept_values;
};

void declare_study(Section &section);
StudySettings read_study_settings(const Section &section, const Constants &constants);

/// All but the problem, whose type depends on the dimension of the mesh.
struct Settings {
  Constants constants;
  MeshSettings mesh;
  Discretization discretization;
  TimeSettings time;
  SolverOptions solver;
  unsigned int n_threads = 0;
  OutputSettings output;
  StudySettings study;
  /// Of values that have no effect.
  std::vector<std::string> warnings;
};

/// Every parameter of the program at its default. Messages name `file`.
Parameters default_parameters(const std::filesystem::path &file);

/// `overrides` take the place of constants, also where later ones use them.
Settings read_settings(const Parameters &parameters, const Constants &overrides = {},
                       const Tables &tables = {});

/// The files that the keys name, but for meshes, by the Section::path() of each key.
std::map<std::string, std::filesystem::path> data_files(const Parameters &parameters);

/// A parameter file that repeats the run from any directory.
std::string repeatable_text(const Parameters &parameters, const Settings &settings);

} // namespace eave
