#include "problem/tables/numbers.h"

#include "base/text_file.h"
#include "base/words.h"

#include <algorithm>
#include <limits>

namespace eave {
namespace {

/// Takes the first of the `prefixes` that the text has off it, and returns it.
std::string_view take_prefix(std::string_view &text,
                             std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes)
    if (!text.empty() && text[0] == prefix[0] && text.substr(0, prefix.size()) == prefix) {
      text.remove_prefix(prefix.size());
      return prefix;
    }
  return {};
}

std::string_view take_digits(std::string_view &text) {
  std::size_t n = 0;
  while (n < text.size() && text[n] >= '0' && text[n] <= '9')
    ++n;
  const std::string_view digits = text.substr(0, n);
  text.remove_prefix(n);
  return digits;
}

/// Returns "-" or nothing. Word processors write a minus sign or an en dash for the hyphen.
std::string_view take_sign(std::string_view &text) {
  const std::string_view sign = take_prefix(text, {"+", "-", "\u2212", "\u2013"});
  return sign.empty() || sign == "+" ? "" : "-";
}

/// Whether it begins as 2024-03-01, 1/3/24, 01.03.2024 or 1 Mar 2024 do. It is in lower case.
bool begins_as_date(std::string_view text) {
  if (take_digits(text).empty())
    return false;
  const std::string_view mark = take_prefix(text, {"-", "/", ".", " "});
  if (!take_prefix(text, {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct",
                          "nov", "dec"})
           .empty())
    return true;
  const std::size_t n_digits = take_digits(text).size();
  return !mark.empty() && mark != " " && (n_digits == 1 || n_digits == 2) &&
         !take_prefix(text, {mark}).empty() && !take_digits(text).empty();
}

/// With the digits that it takes to read back as itself.
std::string in_full(double value) {
  const std::string text = number(value, std::numeric_limits<double>::digits10);
  return parse_real(text) == value ? text
                                   : number(value, std::numeric_limits<double>::max_digits10);
}

} // namespace

std::optional<std::string> plain_spelling(std::string_view text, DecimalMark mark) {
  Assert(mark != DecimalMark::automatic, dealii::ExcInternalError());
  const bool is_point = mark == DecimalMark::point;
  const std::string_view own = is_point ? "." : ",", other = is_point ? "," : ".";

  std::string plain(take_sign(text));
  const std::string_view whole = take_digits(text);
  plain += whole;

  constexpr std::size_t group_size = 3;
  std::string_view grouping;
  if (!whole.empty() && whole.size() <= group_size && whole[0] != '0')
    grouping = take_prefix(text, {other, " ", "'", "\u2019"});
  for (bool has_group = !grouping.empty(); has_group;
       has_group = !take_prefix(text, {grouping}).empty()) {
    const std::string_view group = take_digits(text);
    if (group.size() != group_size)
      return std::nullopt;
    plain += group;
  }

  if (!take_prefix(text, {own}).empty()) {
    const std::string_view fraction = take_digits(text);
    // Programs write "1." and ".5", but a comma at either end is a separator.
    if (is_point ? whole.empty() && fraction.empty() : whole.empty() || fraction.empty())
      return std::nullopt;
    plain.append(".").append(fraction);
  } else if (whole.empty())
    return std::nullopt;

  // Nobody sets thousands apart before an exponent, so 1,234E-03 has a decimal comma.
  if (grouping.empty() && !take_prefix(text, {"e", "E", "d", "D"}).empty()) {
    plain.append("e").append(take_sign(text));
    const std::string_view exponent = take_digits(text);
    if (exponent.empty())
      return std::nullopt;
    plain += exponent;
  }
  return text.empty() ? std::optional(std::move(plain)) : std::nullopt;
}

bool spells_number(std::string_view text) {
  return plain_spelling(text, DecimalMark::point) || plain_spelling(text, DecimalMark::comma);
}

bool begins_as_number(std::string_view text) {
  take_sign(text);
  take_prefix(text, {".", ","});
  return !take_digits(text).empty();
}

std::string known_non_number(std::string_view cell) {
  const std::string lower = lower_case(cell);
  std::string_view text = lower;
  const auto is_one_of = [&](std::initializer_list<std::string_view> list) {
    return std::find(list.begin(), list.end(), text) != list.end();
  };
  if (text.empty())
    return {};
  if (begins_as_date(text))
    return "is a date. Give the time since the start as a plain number, in the model's unit.";
  if (!take_prefix(text, {"<", ">", "\u2264", "\u2265"}).empty()) {
    take_prefix(text, {"= ", "=", " "});
    return begins_as_number(text) ? "is a bound, not a number. Give the number to use for it." : "";
  }
  if (text[0] == '(' && text.back() == ')' && spells_number(text.substr(1, text.size() - 2)))
    return "is in brackets. Give the number alone, with a minus in front if it is negative.";
  if (text[0] == '#')
    return "is the error of a spreadsheet's formula. Give a number, or remove the row.";
  take_sign(text);
  if (is_one_of({"n/a", "na", "n.a.", "nan", "null", "none"}))
    return "stands for a missing number. Give the number, or remove the row.";
  if (is_one_of({"inf", "infinity", "\u221e"}))
    return "is not finite. Give a finite number. Beyond the ends of a table, its end values hold.";
  if (!begins_as_number(text))
    return {};
  if (text.back() == '%')
    return "is a percentage. Give a plain number, such as 0.05 for 5%.";
  if (text.back() == '-')
    return "ends in a minus. Put the sign in front of the number.";
  take_digits(text);
  if (!take_prefix(text, {":"}).empty() && !take_digits(text).empty())
    return "is a clock time. Give the time since the start as a plain number, in the model's unit.";
  const std::size_t unit = text.find_first_not_of("0123456789.,' e+-");
  if (unit != std::string_view::npos && unit > 0 && text[unit - 1] == ' ')
    return "has a unit or a note after its number. Give the number alone, in the model's unit.";
  return {};
}

std::string why_not_rising(double before, double argument, const std::string &where) {
  const std::string rule = ". The rows must be sorted so that the arguments rise. ";
  if (argument == before)
    return "The argument " + in_full(argument) + " repeats the " + in_full(before) + " of " +
           where + rule + "Remove one of the two or, for a jump, set Interpolation = step.";
  return "The argument " + in_full(argument) + " is below the " + in_full(before) + " of " + where +
         rule + "Sort them by the first column, or mend the number.";
}

} // namespace eave
