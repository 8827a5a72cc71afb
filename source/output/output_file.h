#pragma once

#include <eave/base/types.h>

#include <array>
#include <charconv>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace eave {

/// The hidden directory in which results wait beside their final place. Messages leave it out.
inline constexpr std::string_view staging_name = ".eave-staging";

/// Throws the OutputError for a file that could not be written, given an `errno`.
[[noreturn]] void fail_to_write(const std::filesystem::path &file, int error);

/// A new file, of which nothing is left unless close() succeeds. Every failure is an OutputError.
class OutputFile {
public:
  explicit OutputFile(std::filesystem::path file);
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;
  ~OutputFile();

  /// Does not buffer, so pass long runs of bytes.
  void write(std::string_view bytes);

  /// Writes what `append(i, text)` adds to the text for each i in [0, n), formatting on threads.
  void write_lines(Index n, const std::function<void(Index, std::string &)> &append);

  void close();

private:
  std::filesystem::path path;
  int descriptor;
};

void write_file(const std::filesystem::path &file, std::string_view bytes);

/// Lets `write` fill a temporary file, which then takes the place of `file` at once.
void replace_file(const std::filesystem::path &file,
                  const std::function<void(const std::filesystem::path &)> &write);

/// Appends a number as std::to_chars() formats it, and then a separator.
template <typename Number, typename... Format>
void append_number(std::string &text, Number value, char separator, Format... format) {
  std::array<char, 40> digits;
  char *end = std::to_chars(digits.begin(), digits.end() - 1, value, format...).ptr;
  *end++ = separator;
  text.append(digits.data(), end - digits.data());
}

/// The fewest digits that give the number back.
std::string shortest(double value);

/// The text with U+FFFD for every byte that is not UTF-8, and for the control characters that XML
/// cannot hold: all but tab, line feed and carriage return.
std::string printable(std::string_view text);

} // namespace eave
