#pragma once

#include <exception>
#include <string>

namespace eave {

enum ExitStatus { exit_done = 0, exit_failed = 1, exit_bad_input = 2, exit_not_monotone = 3 };

struct Failure {
  std::string message;
  ExitStatus status = exit_failed;
};

/// What to tell the user of any exception. It never holds a stack trace.
Failure describe_failure(const std::exception_ptr &exception);

} // namespace eave
