#pragma once

#include <eave/problem/table.h>

#include <optional>
#include <string>
#include <string_view>

/// Numbers as spreadsheets write them, and what to say of cells that are none.
namespace eave {

/// The number in the spelling of C, or nothing if the text is no number with this mark, which is
/// the point or the comma. Thousands may be set apart by the other mark, blanks or apostrophes.
std::optional<std::string> plain_spelling(std::string_view text, DecimalMark mark);

/// Whether the text is a number with either mark.
bool spells_number(std::string_view text);

/// Whether the text has a digit in front, signs and a decimal mark aside.
bool begins_as_number(std::string_view text);

/// If the text is a date, a percentage, "n/a" or the like: what it is, and what to give instead.
/// These are the words after "The cell ... ". Else empty.
std::string known_non_number(std::string_view cell);

/// The sentences for an argument that is not above the one before it, which stands in `where`.
std::string why_not_rising(double before, double argument, const std::string &where);

} // namespace eave
