#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

/// The one place where files are opened and text is decoded, for meshes and parameters alike.
namespace eave {

/// All bytes of a file. Throws an InputError that names it if it is missing, a directory,
/// unreadable, or longer than `max_bytes`.
std::string read_bytes(const std::filesystem::path &file, std::size_t max_bytes);

/// Text as people save it, turned into valid UTF-8 with no byte order mark, with "\n" for every
/// line ending and a blank for every other kind of space but the tab. It takes UTF-8, UTF-16 and
/// UTF-32 with or without a mark, and else Windows-1252. Throws an InputError if the bytes are no
/// text.
std::string decode_text(std::string bytes);

/// A whole token as a number, in any locale. It takes a leading plus and Fortran's 1.0D+00.
std::optional<double> parse_real(std::string_view token);
std::optional<long> parse_integer(std::string_view token);

} // namespace eave
