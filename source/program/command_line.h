#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace eave {

struct CommandLine {
  /// "run", "check", "study", "parameters", "help" or "version".
  std::string command;
  std::filesystem::path file;
  std::vector<std::string> assignments;
  bool quiet = false;
};

/// Takes the arguments after the program's name. Throws an InputError.
CommandLine parse_command_line(const std::vector<std::string> &arguments);

std::string help_text();

} // namespace eave
