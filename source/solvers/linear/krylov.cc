#include "solvers/linear/krylov.h"

#include "base/parallel.h"
#include "base/words.h"

#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/solver_gmres.h>

namespace eave {
namespace {

using KrylovVector = dealii::LinearAlgebra::distributed::Vector<double>;

class WatchfulControl : public dealii::SolverControl {
public:
  WatchfulControl(unsigned int max_iterations, double goal, unsigned int halving_iterations)
      : dealii::SolverControl(max_iterations, goal, false, false), window(halving_iterations) {}

  State check(unsigned int step, double residual) override {
    const State state = dealii::SolverControl::check(step, residual);
    if (residual <= mark / 2) {
      mark = residual;
      marked_step = step;
    }
    return state == iterate && step > marked_step + window ? failure : state;
  }

private:
  unsigned int window;
  double mark = std::numeric_limits<double>::max();
  unsigned int marked_step = 0;
};

/// What deal.II's solvers take for a matrix or a preconditioner.
struct Product {
  std::function<void(KrylovVector &, const KrylovVector &)> vmult;
};

} // namespace

struct Krylov::Workspace {
  const FreeMatrix &free;
  const Inverse &preconditioner;
  Patience patience;
  Values local;
  KrylovVector given = {}, found = {};
  dealii::GrowingVectorMemory<KrylovVector> memory{0, false};

  void multiply(KrylovVector &product, const KrylovVector &factor) {
    const double *const in = factor.begin();
    double *const out = product.begin();
    for_each_index(free.n_rows(), [&](Index i) { local[i] = free.fixed[i] == 0 ? in[i] : 0; });
    free.layout().update_ghosts(local);
    for_each_index(free.n_rows(), [&](Index i) {
      out[i] = free.fixed[i] == 0 ? free.matrix.apply(i, local) / free.row_scale(i) : in[i];
    });
  }

  void precondition(KrylovVector &result, const KrylovVector &residual) {
    const double *const in = residual.begin();
    for_each_index(free.n_rows(), [&](Index i) { local[i] = in[i] * free.row_scale(i); });
    preconditioner.apply(local.data(), result.begin());
  }
};

Krylov::Krylov(const FreeMatrix &matrix, const Inverse &preconditioner, const Patience &patience)
    : workspace(
          new Workspace{matrix, preconditioner, patience, Values(matrix.layout().n_local())}) {
  const Layout &layout = matrix.layout();
  if (matrix.team().size() == 1) {
    workspace->given.reinit(layout.n_global());
  } else {
    dealii::IndexSet owned(layout.n_global());
    owned.add_range(layout.first_row(), layout.first_row() + layout.n_owned());
    workspace->given.reinit(owned, matrix.team().communicator());
  }
  workspace->found.reinit(workspace->given);
}

Krylov::~Krylov() = default;

void Krylov::solve(const Values &right_hand_side, Values &solution, double reduction,
                   unsigned int max_iterations, unsigned int &iterations) {
  Workspace &work = *workspace;
  const FreeMatrix &free = work.free;
  double *const given = work.given.begin();
  // Of size 1, the vectors' squares neither overflow nor vanish.
  const double size = free.team().max(max_over(free.n_rows(), [&](Index i) {
    given[i] = right_hand_side[i] / free.row_scale(i);
    return std::abs(given[i]);
  }));
  for_each_index(free.n_rows(), [&](Index i) { given[i] = size > 0 ? given[i] / size : 0; });
  work.found = 0;

  WatchfulControl control(max_iterations, reduction * work.given.l2_norm(),
                          work.patience.halving_iterations);
  const dealii::SolverGMRES<KrylovVector>::AdditionalData from_the_right(
      work.patience.restart_length + 2, true);
  dealii::SolverGMRES<KrylovVector> gmres(control, work.memory, from_the_right);
  try {
    gmres.solve(Product{[&](auto &out, const auto &in) { work.multiply(out, in); }}, work.found,
                work.given,
                Product{[&](auto &out, const auto &in) { work.precondition(out, in); }});
  } catch (const dealii::SolverControl::NoConvergence &) {
    iterations += control.last_step();
    throw SolverFailure{"the relative residual was still " +
                        number(control.last_value() / control.initial_value(), 3) + " after " +
                        counted(control.last_step(), "iteration")};
  }
  iterations += control.last_step();
  const double *const found = work.found.begin();
  for_each_index(free.n_rows(),
                 [&](Index i) { solution[i] = free.fixed[i] == 0 ? size * found[i] : 0; });
}

} // namespace eave
