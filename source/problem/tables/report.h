#pragma once

#include <eave/base/errors.h>

#include <string>
#include <vector>

namespace eave {

/// Puts the file and the line before the errors and warnings about a table. Line 0 is the whole.
struct TableReport {
  std::string file;
  std::vector<std::string> *warnings;

  std::string located(std::size_t line, const std::string &message) const {
    return file + (line > 0 ? ", line " + std::to_string(line) : "") + ": " + message;
  }
  [[noreturn]] void fail(std::size_t line, const std::string &message) const {
    throw InputError(located(line, message));
  }
  void warn(std::size_t line, const std::string &message) const {
    if (warnings != nullptr)
      warnings->push_back(located(line, message));
  }
};

} // namespace eave
