#pragma once

#include <stdexcept>

namespace eave {

/// The base of all that eave throws. `what()` is written for the user: it names the place and the
/// cause, and says what to do.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A file, mesh, parameter or coefficient cannot be used as it is. The program exits with 2.
class InputError : public Error {
public:
  using Error::Error;
};

/// The problem has no unique solution, or no solver found it. The program exits with 1.
class SolveError : public Error {
public:
  using Error::Error;
};

/// A result could not be written. The program exits with 1.
class OutputError : public Error {
public:
  using Error::Error;
};

} // namespace eave
