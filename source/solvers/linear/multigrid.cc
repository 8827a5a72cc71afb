#include "base/parallel.h"
#include "solvers/linear/inverses.h"

#include <deal.II/lac/petsc_matrix_base.h>
#include <deal.II/lac/petsc_precondition.h>
#include <deal.II/lac/petsc_vector.h>

namespace eave {
namespace {

namespace petsc = dealii::PETScWrappers;

/// deal.II's own PETSc matrices are filled through a DynamicSparsityPattern, which takes longer
/// than all of our assembly.
class PetscRows : public petsc::MatrixBase {
public:
  explicit PetscRows(const FreeMatrix &free) : ranks(free.team().communicator()) {
    static_assert(sizeof(PetscInt) == sizeof(Index), "eave needs a PETSc with 32-bit indices.");
    FreeMatrix::Rows rows = free.compressed_rows(1e-12);
    const auto n = static_cast<PetscInt>(free.n_rows());
    MatCreateMPIAIJWithArrays(ranks, n, n, PETSC_DETERMINE, PETSC_DETERMINE,
                              reinterpret_cast<PetscInt *>(rows.offsets.data()),
                              reinterpret_cast<PetscInt *>(rows.columns.data()),
                              rows.entries.data(), &matrix);
  }

  const MPI_Comm &get_mpi_communicator() const override { return ranks; }

private:
  MPI_Comm ranks;
};

class Multigrid : public Inverse {
public:
  explicit Multigrid(const FreeMatrix &free)
      : matrix(free),
        given(free.team().communicator(), free.layout().n_global(), free.n_rows()),
        found(free.team().communicator(), free.layout().n_global(), free.n_rows()) {
    using Settings = petsc::PreconditionBoomerAMG::AdditionalData;
    Settings settings;
    settings.relaxation_type_down = Settings::RelaxationType::symmetricSORJacobi;
    settings.relaxation_type_up = Settings::RelaxationType::symmetricSORJacobi;
    cycle.initialize(matrix, settings);
  }

  void apply(const double *right_hand_side, double *solution) const override {
    VecPlaceArray(given, right_hand_side);
    VecPlaceArray(found, solution);
    // A cycle that meets a NaN reports an error. GMRES then sees the NaN on all ranks alike.
    PCApply(cycle.get_pc(), given, found);
    VecResetArray(found);
    VecResetArray(given);
  }

private:
  PetscRows matrix;
  petsc::MPI::Vector given, found;
  petsc::PreconditionBoomerAMG cycle;
};

} // namespace

std::unique_ptr<Inverse> make_multigrid(const FreeMatrix &matrix) {
  start_mpi();
  try {
    return std::make_unique<Multigrid>(matrix);
  } catch (const dealii::ExceptionBase &) {
    throw SolverFailure{"multigrid could not be set up"};
  }
}

} // namespace eave
