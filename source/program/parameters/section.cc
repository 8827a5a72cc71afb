#include "program/parameters/section.h"

#include "base/words.h"
#include "program/parameters/lists.h"

#include <deal.II/base/parameter_handler.h>

#include <algorithm>

namespace eave {
namespace {

/// A value as the pattern of its key spells it.
std::string declared_spelling(const Section::Key &key, const std::string &value) {
  if (!key.range.empty())
    return std::to_string(whole_number(value, key.range[0], key.range[1]));
  if (key.choices.empty())
    return value;
  // dealii::Patterns::Bool takes these too.
  const std::string word = lower_case(value);
  if ((word == "yes" || word == "no") && key.choices.back() == "false")
    return word == "yes" ? "true" : "false";
  const bool has_noun = key.name == "Method" || key.name == "Generator" || key.name == "Type";
  return known_name(has_noun ? lower_case(key.name) : "value", value, key.choices);
}

} // namespace

std::string Origin::text() const {
  if (file.empty())
    return "--set";
  return file.string() + (line > 0 ? ", line " + std::to_string(line) : "");
}

Section::Section(std::string section_kind, std::string section_name, Origin opening)
    : kind(std::move(section_kind)),
      name(std::move(section_name)),
      opened(std::move(opening)),
      handler(std::make_unique<dealii::ParameterHandler>()) {}

Section::Section(Section &&) noexcept = default;
Section::~Section() = default;

void Section::declare(const std::string &key, const std::string &value,
                      const std::string &documentation) {
  handler->declare_entry(key, value, dealii::Patterns::Anything(), documentation);
  declared.push_back({key, documentation, {}, {}, {opened.file}, value});
}

void Section::declare_choice(const std::string &key, const std::string &value,
                             const std::vector<std::string> &choices,
                             const std::string &documentation) {
  handler->declare_entry(key, value, dealii::Patterns::Selection(join(choices, "|")),
                         documentation);
  declared.push_back({key, documentation, choices, {}, {opened.file}, value});
}

void Section::declare_integer(const std::string &key, long value, long least, long most,
                              const std::string &documentation) {
  handler->declare_entry(key, std::to_string(value), dealii::Patterns::Integer(least, most),
                         documentation);
  declared.push_back({key, documentation, {}, {least, most}, {opened.file}, std::to_string(value)});
}

const Section::Key &Section::key(const std::string &spelling) const {
  const std::string wanted = lower_case(spelling);
  std::vector<std::string> names;
  for (const Key &candidate : declared) {
    if (lower_case(candidate.name) == wanted)
      return candidate;
    names.push_back(candidate.name);
  }
  throw InputError(unknown_name("key", spelling, names));
}

void Section::set(const std::string &key_name, const std::string &value, const Origin &origin) {
  Key &entry = declared[&key(key_name) - declared.data()];
  entry.origin = origin;
  handler->set(entry.name, parse(entry.name, [&](const std::string &) {
                 return declared_spelling(entry, value);
               }));
}

bool Section::has_only_defaults() const {
  return std::all_of(declared.begin(), declared.end(),
                     [&](const Key &entry) { return text(entry.name) == entry.usual; });
}

std::string Section::text(const std::string &key_name) const {
  return handler->get(key_name);
}

long Section::integer(const std::string &key_name) const {
  return handler->get_integer(key_name);
}

std::size_t Section::position_of_choice(const std::string &key_name) const {
  const std::vector<std::string> &choices = key(key_name).choices;
  return std::find(choices.begin(), choices.end(), text(key_name)) - choices.begin();
}

double Section::real(const std::string &key_name, const Constants &constants) const {
  return parse(key_name,
               [&](const std::string &formula) { return evaluate_number(formula, constants); });
}

std::string Section::path(const std::string &key_name) const {
  return kind.empty() ? key_name : title() + "/" + key_name;
}

std::string Section::about(const std::string &key_name, const std::string &message) const {
  return key(key_name).origin.text() + ": " + path(key_name) + ": " + message;
}

void Section::fail(const std::string &key_name, const std::string &message) const {
  throw InputError(about(key_name, message));
}

} // namespace eave
