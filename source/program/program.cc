#include <eave/program/program.h>

#include "program/commands.h"
#include "program/ranks.h"
#include "program/signals.h"

#include <iostream>

namespace eave {
namespace {

std::string documented_defaults() {
  Parameters parameters = default_parameters("defaults");
  parameters.open("Boundary NAME", {});
  parameters.open("Region NAME", {});
  return parameters.to_text(true);
}

ExitStatus print_text(const std::string &text, const Team &team) {
  team.together([&] {
    if (team.rank() == 0 && !(std::cout << text << std::flush))
      throw OutputError("Standard output cannot be written. Is the disk full?");
  });
  return exit_done;
}

ExitStatus execute_command(const CommandLine &line, const Team &team) {
  if (line.command == "help")
    return print_text(help_text(), team);
  if (line.command == "version")
    return print_text("eave " + std::string(version()) + "\n", team);
  if (line.command == "parameters")
    return print_text(documented_defaults(), team);

  const SignalHandlers handlers;
  Job job(line, team);
  if (line.command == "check")
    return check_command(job);
  return line.command == "study" ? study_command(job) : run_command(job);
}

} // namespace

int run_program(int argc, char **argv) {
  Ranks ranks;
  try {
    return execute_command(parse_command_line({argv + std::min(argc, 1), argv + argc}),
                           ranks.team());
  } catch (...) {
    const Failure failure = describe_failure(std::current_exception());
    ranks.report_failure(failure.message, failure.status);
    return failure.status;
  }
}

} // namespace eave
