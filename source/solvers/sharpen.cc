#include "solvers/sharpen.h"

#include "base/parallel.h"
#include "base/words.h"
#include "schemes/limiter.h"
#include "solvers/anderson.h"

namespace eave {

Values sharpen(const Scheme &scheme, const Equations &equations, const SolverOptions &options,
               LinearSolver &solver, Values &u, unsigned int &iterations) {
  const Layout &layout = scheme.domain.layout;
  Limiter limiter(scheme);
  limiter.adapt_to(equations);
  Anderson anderson(layout, 10, 0.7);
  Values load(layout.n_owned()), change(layout.n_owned());
  const double scale = largest_size(layout, u);

  for (iterations = 0;; ++iterations) {
    limiter.net_fluxes(u, load);
    for_each_index(load.size(), [&](Index i) { load[i] = equations.load[i] - load[i]; });
    solver.correct(load, u, change, 1e-2);
    const double size = largest_size(layout, change);
    if (size <= 10 * options.tolerance * scale)
      break;
    if (iterations == options.max_iterations || !std::isfinite(size))
      throw SolveError(
          "The nonlinear solve of 'sharp' did not converge: the relative residual was still " +
          number(size / scale, 3) + " after " + counted(iterations, "iteration") +
          ". Raise Solver/Maximum iterations or Solver/Tolerance, or choose 'monotone'.");
    anderson.advance(u, change);
    layout.update_ghosts(u);
  }
  solver.solve(load, u);
  return load;
}

} // namespace eave
