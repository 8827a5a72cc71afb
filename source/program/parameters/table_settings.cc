#include "base/words.h"
#include "problem/field_data.h"
#include "program/parameters/settings.h"

namespace eave {

void declare_table(Section &section) {
  section.describe(
      "Any number of these. A formula calls one as `NAME(argument)`, as in `rain(t)`. Steps land "
      "on the rows of one that takes t.");
  section.declare("File", "",
                  "CSV as spreadsheets save it, relative to the parameter file. The first column "
                  "is the argument.");
  section.declare(
      "Column", "",
      "That of the values: a header, or a number from 1. When it is empty, the second.");
  section.declare_choice(
      "Interpolation", "linear", {"linear", "step"},
      "With `step`, a value holds until the next row. Beyond the ends, the end values hold.");
  section.declare_choice("Decimal mark", "auto", {"auto", "point", "comma"},
                         "`auto` takes the one that the numbers show, and refuses one that could "
                         "be read in two ways.");
}

Tables read_tables(const Parameters &parameters) {
  Tables tables;
  for (const Section *section : parameters.sections("Table")) {
    if (section->has_only_defaults())
      continue;
    try {
      require_table_name(section->name);
    } catch (const InputError &error) {
      throw InputError(section->opened.text() + ": " + error.what());
    }
    const TableOptions options = {section->text("Column"),
                                  section->choice<Interpolation>("Interpolation"),
                                  section->choice<DecimalMark>("Decimal mark")};
    section->parse("File", [&](const std::string &name) {
      if (name.empty())
        throw InputError("It is empty. Name a CSV file.");
      std::vector<std::string> warnings;
      tables.by_name.emplace(section->name,
                             read_table(resolve_file(*section, "File", name), options, &warnings));
      for (const std::string &warning : warnings)
        tables.warnings.push_back(section->title() + ": " + warning);
    });
  }
  return tables;
}

FieldData Tables::before_mesh(bool may_have_arrays) const {
  Lookups lookups = *FieldData(by_name).implementation();
  if (may_have_arrays)
    lookups.stand_in = {[](const double *) { return 0.; }, {-HUGE_VAL, HUGE_VAL}, false};
  return FieldData(std::make_shared<const Lookups>(std::move(lookups)));
}

} // namespace eave
