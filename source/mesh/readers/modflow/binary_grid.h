#pragma once

#include <eave/base/errors.h>

#include "base/words.h"
#include "mesh/readers/binary.h"
#include "mesh/readers/scanner.h"

#include <map>

namespace eave::readers::modflow {

/// A .grb file: lines of fixed length that name the variables, and then their bytes, which must
/// outlive it.
class BinaryGridFile {
public:
  explicit BinaryGridFile(std::string_view bytes);

  bool has(const std::string &name) const { return variables.count(name) > 0; }

  /// All of a variable, which must have `n` numbers.
  template <typename Target = double>
  std::vector<Target> numbers(const std::string &name, std::size_t n) const {
    const auto entry = variables.find(name);
    if (entry == variables.end())
      throw InputError("The file lacks the variable " + name + ".");
    const auto &[type, bytes] = entry->second;
    if (bytes.size() != n * type.size)
      throw InputError("The variable " + name + " has " +
                       counted(bytes.size() / type.size, "number") + ", but the grid needs " +
                       std::to_string(n) + ".");
    return convert<Target>(bytes, type, host_is_big_endian);
  }
  std::size_t count(const std::string &name) const { return numbers<Index>(name, 1)[0]; }

  /// "dis" or "disv".
  std::string kind;

private:
  std::string_view header_value(std::string_view keyword);
  std::size_t header_count(std::string_view keyword);
  /// The line is such as "VERTICES DOUBLE NDIM 2 2 121".
  void read_variable(std::string_view text);

  Scanner in;
  std::map<std::string, std::pair<NumberType, std::string_view>> variables;
};

} // namespace eave::readers::modflow
