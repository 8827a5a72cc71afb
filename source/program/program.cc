#include <eave/program/program.h>

#include "program/commands/commands.h"
#include "program/ranks.h"
#include "program/results/signals.h"

#include <iostream>

namespace eave {
namespace {

std::string documented_defaults() {
  Parameters parameters = default_parameters("defaults");
  for (const std::string kind : {"Boundary", "Region", "Well", "Table"})
    parameters.open(kind + " NAME", {});
  return parameters.to_text(true);
}

ExitStatus print_text(const std::string &text, const Communicator &communicator) {
  communicator.collectively([&] {
    if (communicator.rank() == 0 && !(std::cout << text << std::flush))
      throw OutputError("Standard output cannot be written. Is the disk full?");
  });
  return exit_done;
}

ExitStatus execute_command(const CommandLine &line, const Communicator &communicator) {
  if (line.command == "help")
    return print_text(help_text(), communicator);
  if (line.command == "version")
    return print_text("eave " + std::string(version()) + "\n", communicator);
  if (line.command == "parameters")
    return print_text(documented_defaults(), communicator);

  const SignalHandlers handlers;
  Job job(line, communicator);
  if (line.command == "check")
    return check_command(job);
  return line.command == "study" ? study_command(job) : run_command(job);
}

} // namespace

int run_program(int argc, char **argv) {
  Ranks ranks;
  try {
    return execute_command(parse_command_line({argv + std::min(argc, 1), argv + argc}),
                           ranks.communicator());
  } catch (...) {
    const Failure failure = describe_failure(std::current_exception());
    ranks.report_failure(failure.message, failure.status);
    return failure.status;
  }
}

} // namespace eave
