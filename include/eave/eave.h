#pragma once

/// \mainpage
/// This is the reference of the library's public headers. `<eave/eave.h>` includes them all, and
/// every name is in the namespace ::eave. The manual's page `doc/library.md` shows them in use.
///
/// | To | Start at |
/// |---|---|
/// | Get a mesh | eave::read_mesh(), eave::generate_mesh(), eave::mesh_from_triangulation() |
/// | State a problem | eave::Problem, eave::Coefficient |
/// | Add groundwater and field data | eave::Flow, eave::Well, eave::read_table(), eave::FieldData |
/// | Solve it | eave::solve(), eave::TimeStepper, eave::Solution |
/// | Take its matrix | eave::System |
/// | Judge a result | eave::check_monotonicity(), eave::compute_errors() |
/// | Write it | eave::write_vtu(), eave::write_picture() |
/// | Add a scheme | eave::register_method(), eave::VirtualElement |
/// | Handle a failure | eave::Error |

/// \namespace eave
/// All of the library.

#include <eave/base/errors.h>
#include <eave/base/types.h>
#include <eave/diagnostics/errors.h>
#include <eave/diagnostics/fields.h>
#include <eave/diagnostics/monotonicity.h>
#include <eave/mesh/deal_ii.h>
#include <eave/mesh/description.h>
#include <eave/mesh/generators.h>
#include <eave/mesh/mesh.h>
#include <eave/mesh/probe.h>
#include <eave/mesh/read.h>
#include <eave/output/write.h>
#include <eave/problem/choices.h>
#include <eave/problem/coefficient.h>
#include <eave/problem/expression.h>
#include <eave/problem/problem.h>
#include <eave/problem/table.h>
#include <eave/program/program.h>
#include <eave/schemes/bernoulli.h>
#include <eave/schemes/methods.h>
#include <eave/schemes/virtual_element.h>
#include <eave/solvers/options.h>
#include <eave/solvers/solution.h>
#include <eave/solvers/solve.h>
#include <eave/solvers/system.h>
#include <eave/solvers/time_stepper.h>
