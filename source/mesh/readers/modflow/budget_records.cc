#include "mesh/readers/modflow/budget_records.h"

#include <eave/base/errors.h>

#include "base/text_file.h"
#include "base/words.h"

namespace eave::readers::modflow {
namespace {

constexpr std::size_t budget_name_bytes = 16;
/// The values of IMETH that MODFLOW 6 writes.
constexpr long array_method = 1, list_method = 6;

long take_integer(Scanner &in) {
  return load<std::int32_t>(in.bytes(sizeof(std::int32_t)).data(), host_is_big_endian);
}

double take_real(Scanner &in) {
  return load<double>(in.bytes(sizeof(double)).data(), host_is_big_endian);
}

/// Without the blanks around it, and in capitals.
std::string take_name(Scanner &in) {
  const std::string_view field = in.bytes(budget_name_bytes);
  if (std::any_of(field.begin(), field.end(), [](unsigned char byte) { return byte < ' '; }))
    in.fail(
        "Expected a name, as in a budget file of MODFLOW 6. The file is damaged, or is not the "
        "one that BUDGET FILEOUT names in the flow model's output control.");
  std::string name = decode_text(std::string(Scanner(field).rest_of_line()));
  for (char &letter : name)
    if (letter >= 'a' && letter <= 'z')
      letter += 'A' - 'a';
  return name;
}

void take_list(Scanner &in, BudgetRecord &record) {
  record.model = take_name(in);
  take_name(in);
  record.other_model = take_name(in);
  record.package = take_name(in);
  record.auxiliaries.resize(
      in.check_count(take_integer(in) - 1, "auxiliary variables", budget_name_bytes));
  for (std::string &name : record.auxiliaries)
    name = take_name(in);
  const std::size_t n = in.check_count(take_integer(in), "entries of a list", record.entry_bytes());
  record.data = in.bytes(n * record.entry_bytes());
}

} // namespace

BudgetRecord read_budget_record(Scanner &in) {
  BudgetRecord record;
  record.step[1] = take_integer(in);
  record.step[0] = take_integer(in);
  record.name = take_name(in);
  const long n_columns = take_integer(in), n_rows = take_integer(in);
  const long n_layers = -take_integer(in); // the sign says that IMETH and the times follow
  const long method = take_integer(in);
  if (n_columns <= 0 || n_rows <= 0 || n_layers <= 0 ||
      (method != array_method && method != list_method))
    in.fail(
        "The record " + in_quotes(record.name) +
        " has no header as MODFLOW 6 writes them. The file is "
        "damaged, or is not the one that BUDGET FILEOUT names in the flow model's output control.");
  record.shape = {std::size_t(n_layers), std::size_t(n_rows), std::size_t(n_columns)};
  record.length = take_real(in);
  take_real(in); // the time within the stress period
  record.time = take_real(in);
  record.is_list = method == list_method;
  if (record.is_list)
    take_list(in, record);
  else {
    std::size_t n_bytes = sizeof(double);
    for (const long extent : {n_columns, n_rows, n_layers})
      n_bytes *= in.check_count(extent, "columns, rows or layers", n_bytes);
    record.data = in.bytes(n_bytes);
  }
  return record;
}

void refuse_other_results(std::string_view bytes) {
  if (bytes.empty())
    throw InputError(
        "The file is empty. Give the option SAVE_FLOWS in the flow model's name file "
        "and SAVE BUDGET in its output control, and run MODFLOW again.");
  // The first name ends within so many bytes in every precision, with or without record marks.
  constexpr std::size_t reach_of_name = 44;
  const auto opens_with = [&](std::initializer_list<const char *> names) {
    return std::any_of(names.begin(), names.end(), [&](const char *name) {
      return contains(bytes.substr(0, reach_of_name), name);
    });
  };
  const std::string remedy =
      ", not a budget. Give the file that BUDGET FILEOUT names in the flow model's output control.";
  if (opens_with({"         STORAGE", "CONSTANT HEAD", "FLOW RIGHT FACE", "FLOW FRONT FACE",
                  "FLOW LOWER FACE", "FLOW JA FACE", "WELLS", "DRAINS", "RECHARGE", "RIVER LEAKAGE",
                  "HEAD DEP BOUNDS"}))
    throw InputError(
        "This is the budget of an older MODFLOW, such as 2005, NWT or USG, and only those of "
        "MODFLOW 6 "
        "are read. Convert the model, as with mf5to6, and run it again.");
  if (opens_with({"HEAD", "DRAWDOWN"}))
    throw InputError("This is a file of heads" + remedy);
  if (opens_with({"CONCENTRATION", "TEMPERATURE"}))
    throw InputError("This is the result of a transport model" + remedy);
  if (starts_with(bytes, "GRID"))
    throw InputError("This is a grid file" + remedy);
}

} // namespace eave::readers::modflow
