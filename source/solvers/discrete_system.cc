#include "solvers/discrete_system.h"

#include "base/parallel.h"
#include "solvers/assembler.h"
#include "solvers/warnings.h"
#include "solvers/well_posed.h"

namespace eave {

DiscreteSystem::DiscreteSystem(Scheme of_scheme) : scheme(std::move(of_scheme)) {
  const Moment moment{scheme.data.traits.start_time, warnings};
  if (std::string note = Assembler(scheme).assemble_transport(moment, equations); !note.empty())
    notes.push_back(std::move(note));
  scheme.assemble_load(moment, equations);
  start.assign(scheme.volumes.partition.n_local(), 0.);
  scheme.set_dirichlet_values(scheme.data.dirichlet_values(moment.time), start);
  if (std::string note = scheme.data.water != nullptr ? stir_still_water(*this) : ""; !note.empty())
    notes.push_back(std::move(note));
  warn_of_equations(scheme, equations, warnings);
}

Solution make_solution(const ControlVolumes &volumes, const Values &u) {
  Solution solution;
  volumes.export_values(volumes.partition.gather(u), solution.values, solution.added_values);
  const auto [low, high] = std::minmax_element(solution.values.begin(), solution.values.end());
  solution.min = *low;
  solution.max = *high;
  solution.integral = volumes.communicator().sum(
      sum_over(volumes.measures.size(), [&](Index i) { return volumes.measures[i] * u[i]; }));
  return solution;
}

} // namespace eave
