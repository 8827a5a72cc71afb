#pragma once

#include "base/stopwatch.h"
#include "program/command_line.h"
#include "program/log.h"
#include "program/parameters/settings.h"
#include "program/results/result_directory.h"

namespace eave {

/// Wall time by stage.
struct Seconds {
  double mesh = 0;
  double preparation = 0;
  double assembly = 0;
  double solve = 0;
  double diagnostics = 0;
  double output = 0;
};

/// Returns what `work` does, and adds its wall time to `seconds`.
template <typename Work>
auto timed(double &seconds, const Work &work) {
  struct ScopedTimer {
    double &sum;
    Stopwatch watch;
    ~ScopedTimer() { sum += watch.seconds(); }
  } const timer{seconds, {}};
  return work();
}

/// What `run`, `check` and `study` share: checked settings, the log, and the directory for results.
/// Unless a function says otherwise, it is collective.
class Job {
public:
  /// Reads the parameters on every rank, or for `check` of a mesh file makes them up.
  Job(const CommandLine &line, const Communicator &ranks);

  /// Returns what `work` does, and adds to an InputError or SolveError of the library the file and
  /// the line of the parameter that it names. It is as collective as `work`.
  template <typename Work>
  auto with_parameter_origin(const Work &work) const {
    try {
      return work();
    } catch (const InputError &error) {
      throw InputError(parameters.with_origin(error.what()));
    } catch (const SolveError &error) {
      // The parameters that such a message names are remedies, not causes.
      throw SolveError(parameters.with_origin("") + error.what());
    }
  }

  AnyMesh build_mesh(const MeshSettings &mesh);

  /// The problem with these constants, and with the arrays of the mesh, to which it refers.
  template <int dim>
  ProblemSettings<dim> pose_problem(const Mesh<dim> &mesh, const Constants &constants);

  template <int dim>
  System<dim> assemble(const Mesh<dim> &mesh, const Problem<dim> &problem,
                       const Discretization &discretization);

  /// Runs `work`, which must not communicate, on the first rank. All ranks throw if it does.
  void on_first_rank(const std::function<void()> &work) const;

  /// These stage a result on the first rank: what `writer` writes, or a small text.
  void write_with(const std::string &name, const FileWriter &writer);
  void write(const std::string &name, const std::function<std::string()> &text);

  /// Adds parameters.prm, publishes all that is staged, and logs it.
  void finish();

  const Stopwatch clock;
  const Communicator communicator;
  const Log log;
  const Parameters parameters;
  const Tables tables;
  const Settings settings;
  ResultDirectory results;
  Seconds seconds;
  /// For the log: the results of this job, and those of an earlier one that they displaced.
  std::vector<std::string> written, removed;

private:
  AnyMesh read_or_generate(const MeshSettings &mesh) const;
};

} // namespace eave
