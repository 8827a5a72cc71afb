#include "base/text_file.h"

#include <eave/base/errors.h>

#include "base/large_pages.h"
#include "base/words.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <system_error>

namespace eave {
namespace {

/// Closes a file descriptor.
struct OpenFile {
  int descriptor;
  ~OpenFile() {
    if (descriptor >= 0)
      close(descriptor);
  }
};

struct TextEncoding {
  /// Bytes in a code unit.
  std::size_t width;
  bool big_endian;
};

[[noreturn]] void refuse_as_text(const std::string &cause) {
  throw InputError("This is no text file: " + cause + ". Save it as plain text, in UTF-8.");
}

/// Follows the byte order mark or, without one, the zeros that pad ASCII letters in wider units.
TextEncoding guess_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.substr(0, 4) == "\xff\xfe\0\0"sv || bytes.substr(0, 4) == "\0\0\xfe\xff"sv)
    return {4, bytes[0] == 0};
  if (bytes.substr(0, 2) == "\xff\xfe" || bytes.substr(0, 2) == "\xfe\xff")
    return {2, bytes[0] == '\xfe'};

  const std::string_view start = bytes.substr(0, 4096);
  for (const std::size_t width : {4, 2})
    for (const bool big_endian : {false, true}) {
      std::size_t n_letters = 0;
      for (std::size_t i = 0; i + width <= start.size(); i += width) {
        const std::string_view unit = start.substr(i, width);
        const char low = big_endian ? unit.back() : unit.front();
        n_letters += low >= '\t' && std::count(unit.begin(), unit.end(), 0) + 1 == long(width);
      }
      if (2 * n_letters > start.size() / width)
        return {width, big_endian};
    }
  return {1, false};
}

void append_utf8(std::string &text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int n_more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xff80 >> n_more) | (code >> (6 * n_more)));
  for (int k = n_more - 1; k >= 0; --k)
    text += static_cast<char>(0x80 | ((code >> (6 * k)) & 0x3f));
}

bool is_character(char32_t code) {
  return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
}

std::string from_wide_units(std::string_view bytes, const TextEncoding &encoding) {
  const std::string name = "UTF-" + std::to_string(8 * encoding.width);
  if (bytes.size() % encoding.width != 0)
    refuse_as_text("it begins as " + name + " but ends in the middle of a character");
  const auto unit = [&](std::size_t i) {
    char32_t code = 0;
    for (std::size_t k = 0; k < encoding.width; ++k)
      code = code << 8 | static_cast<unsigned char>(
                             bytes[i + (encoding.big_endian ? k : encoding.width - 1 - k)]);
    return code;
  };

  std::string text;
  text.reserve(bytes.size() / encoding.width);
  for (std::size_t i = 0; i < bytes.size(); i += encoding.width) {
    char32_t code = unit(i);
    if (encoding.width == 2 && code >> 10 == 0x36 && i + 2 < bytes.size() &&
        unit(i + 2) >> 10 == 0x37) {
      i += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(i) & 0x3ff));
    }
    if (!is_character(code))
      refuse_as_text("it begins as " + name + " but holds a code that is no character");
    append_utf8(text, code);
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  // The code page differs from Latin-1 only from 0x80 to 0x9f.
  static constexpr std::array<char16_t, 32> codes = {
      0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
  std::string text;
  text.reserve(bytes.size());
  for (const unsigned char byte : bytes)
    append_utf8(text, byte >> 5 == 4 ? codes[byte - 0x80] : byte);
  return text;
}

/// The character that a text starts with and its length, which is 0 if it is not valid UTF-8.
std::pair<char32_t, std::size_t> first_character(std::string_view text) {
  const unsigned char lead = text[0];
  if (lead < 0x80)
    return {lead, 1};
  const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc0 || lead > 0xf4 || length > text.size())
    return {0, 0};
  char32_t code = lead & (0x7f >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if ((text[k] & 0xc0) != 0x80)
      return {0, 0};
    code = code << 6 | (text[k] & 0x3f);
  }
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return {code, code >= least && is_character(code) ? length : 0};
}

bool needs_care(char byte) {
  return (static_cast<signed char>(byte) < ' ') & (byte != '\n') & (byte != '\t');
}

/// The first place from `i` on that holds neither printable ASCII, a tab nor a line feed.
std::size_t end_of_plain_run(std::string_view text, std::size_t i) {
  // A block of fixed length with no branch inside compiles to vector instructions.
  constexpr std::size_t block = 32;
  for (; i + block <= text.size(); i += block) {
    unsigned char found = 0;
    for (std::size_t k = 0; k < block; ++k)
      found |= needs_care(text[i + k]);
    if (found)
      break;
  }
  while (i < text.size() && !needs_care(text[i]))
    ++i;
  return i;
}

bool is_utf8(std::string_view text, std::size_t i) {
  while (i < text.size()) {
    const std::size_t length = first_character(text.substr(i)).second;
    if (length == 0)
      return false;
    i = end_of_plain_run(text, i + length);
  }
  return true;
}

/// What stands for a character in the decoded text, given its own bytes. It is never longer.
std::string_view plain_form(char32_t code, std::string_view own) {
  if (code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029)
    return "\n";
  if (code == '\v' || code == '\f' || code == 0xa0 || code == 0x1680 ||
      (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x205f || code == 0x3000)
    return " ";
  const bool has_no_width = code == 0xfeff || code == 0x200b || code == 0x2060;
  return has_no_width ? "" : own;
}

/// Rewrites valid UTF-8 in place, from `i` on.
void make_spaces_plain(std::string &text, std::size_t i) {
  char *out = text.data() + i;
  const auto keep = [&](std::string_view piece) {
    std::char_traits<char>::move(out, piece.data(), piece.size());
    out += piece.size();
  };
  const std::string_view in = text;
  while (i < in.size()) {
    const auto [code, length] = first_character(in.substr(i));
    // A line ending that was converted twice is "\r\r\n".
    if (code != '\r' || (in.substr(i, 2) != "\r\n" && in.substr(i, 3) != "\r\r\n"))
      keep(plain_form(code, in.substr(i, length)));
    const std::size_t start = i + length;
    i = end_of_plain_run(in, start);
    keep(in.substr(start, i - start));
  }
  text.resize(out - text.data());
}

/// The token in the spelling of std::from_chars: no plus in front, and an ASCII minus.
std::string with_plain_sign(std::string_view token) {
  constexpr std::string_view typeset_minus = "\xe2\x88\x92";
  std::string text;
  for (std::size_t i = 0; i < token.size(); ++i)
    if (token.substr(i, 3) == typeset_minus) {
      text += '-';
      i += 2;
    } else
      text += token[i];
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

template <typename Number>
std::errc convert_whole(std::string_view token, Number &value) {
  const char *const end = token.data() + token.size();
  const std::from_chars_result result = std::from_chars(token.data(), end, value);
  return result.ptr == end ? result.ec : std::errc::invalid_argument;
}

} // namespace

std::string read_bytes(const std::filesystem::path &file, std::size_t max_bytes) {
  const auto failure = [&](const std::string &cause) {
    return InputError("Cannot read " + in_quotes(file.string()) + ": " + cause + ".");
  };
  const auto system_failure = [&] {
    return failure(errno == ENOENT ? "there is no such file. Check its name and folder"
                                   : lower_case(std::generic_category().message(errno)));
  };

  // Without O_NONBLOCK, opening a pipe that nobody writes to would wait for ever.
  const OpenFile source{open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
  struct stat status {};
  if (source.descriptor < 0 || fstat(source.descriptor, &status) != 0 ||
      fcntl(source.descriptor, F_SETFL, 0) != 0)
    throw system_failure();
  if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode))
    throw failure(S_ISDIR(status.st_mode) ? "it is a directory, not a file"
                                          : "it is a device, not a file");

  std::string bytes;
  std::size_t n_read = 0;
  for (std::size_t expected = status.st_size; expected <= max_bytes; expected = n_read) {
    if (n_read == bytes.size()) {
      reserve_in_large_pages(bytes, expected + n_read + 1);
      bytes.resize(expected + n_read + 1);
    }
    const ssize_t n = read(source.descriptor, bytes.data() + n_read, bytes.size() - n_read);
    if (n < 0 && errno != EINTR)
      throw system_failure();
    if (n == 0) {
      bytes.resize(n_read);
      return bytes;
    }
    n_read += std::max<ssize_t>(n, 0);
  }
  throw failure("it is longer than the limit of " + counted(max_bytes, "byte"));
}

std::string decode_text(std::string bytes) {
  if (const TextEncoding encoding = guess_encoding(bytes); encoding.width > 1)
    bytes = from_wide_units(bytes, encoding);
  if (!bytes.empty() && bytes.back() == '\x1a') // the end-of-file mark of DOS
    bytes.pop_back();

  const std::size_t start = end_of_plain_run(bytes, 0);
  if (const std::size_t zero = bytes.find('\0', start); zero != std::string::npos)
    refuse_as_text("line " +
                   std::to_string(1 + std::count(bytes.data(), bytes.data() + zero, '\n')) +
                   " holds a zero byte");
  if (!is_utf8(bytes, start)) {
    const bool has_mark = bytes.compare(0, 3, "\xef\xbb\xbf") == 0;
    bytes = from_windows_1252(std::string_view(bytes).substr(has_mark ? 3 : 0));
  }
  make_spaces_plain(bytes, start);
  return bytes;
}

std::optional<double> parse_real(std::string_view token) {
  double value = 0;
  if (convert_whole(token, value) != std::errc()) {
    std::string text = lower_case(with_plain_sign(token));
    std::replace(text.begin(), text.end(), 'd', 'e');
    const std::errc error = convert_whole(text, value);
    if (error == std::errc::result_out_of_range && text.find("e-") != std::string::npos)
      return 0.;
    if (error != std::errc())
      return std::nullopt;
  }
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<long> parse_integer(std::string_view token) {
  long value = 0;
  if (convert_whole(token, value) == std::errc() ||
      convert_whole(with_plain_sign(token), value) == std::errc())
    return value;
  return std::nullopt;
}

} // namespace eave
