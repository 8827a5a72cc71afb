#pragma once

namespace eave {

/// The whole program `eave`: returns its exit status and throws nothing. A `main` that calls
/// register_method() and then this has `run`, `check` and `study` for a scheme of its own.
int run_program(int argc, char **argv);

} // namespace eave
