#pragma once

#include <eave/base/errors.h>

#include "problem/formula/formula.h"

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace dealii {
class ParameterHandler;
}

namespace eave {

/// Where a value was given.
struct Origin {
  /// Empty for the command line.
  std::filesystem::path file;
  /// 0 for a default.
  std::size_t line = 0;

  /// "problem.prm, line 3", "problem.prm" or "--set".
  std::string text() const;
};

/// One subsection of a parameter file. A dealii::ParameterHandler holds its declarations and
/// values; this adds their order, their origin, and messages that name both.
class Section {
public:
  struct Key {
    std::string name;
    std::string documentation;
    /// The values that it can take, unless it can take any.
    std::vector<std::string> choices;
    /// The least and the largest value of a whole number.
    std::vector<long> range;
    Origin origin;
    std::string usual;
  };

  /// The section of the keys that stand outside any other has no kind.
  Section(std::string section_kind, std::string section_name, Origin opening);
  Section(Section &&) noexcept;
  ~Section();

  void describe(const std::string &text) { description = text; }
  void declare(const std::string &key, const std::string &value, const std::string &documentation);
  void declare_choice(const std::string &key, const std::string &value,
                      const std::vector<std::string> &choices, const std::string &documentation);
  void declare_integer(const std::string &key, long value, long least, long most,
                       const std::string &documentation);

  /// The declared key that `spelling` stands for. Throws an InputError if there is none.
  const Key &key(const std::string &spelling) const;
  const std::vector<Key> &keys() const { return declared; }

  /// Sets a declared key. Throws an InputError if the value does not fit the declaration.
  void set(const std::string &key_name, const std::string &value, const Origin &origin);

  /// Whether it says nothing, as the samples of `eave parameters` do.
  bool has_only_defaults() const;

  std::string text(const std::string &key_name) const;
  long integer(const std::string &key_name) const;
  /// The position of the value among the choices, as an enumeration in the same order.
  template <typename Enumeration>
  Enumeration choice(const std::string &key_name) const {
    return static_cast<Enumeration>(position_of_choice(key_name));
  }
  double real(const std::string &key_name, const Constants &constants) const;

  /// Returns `interpret(text(key_name))`, and adds the place to an InputError that it throws.
  template <typename Interpret>
  auto parse(const std::string &key_name, const Interpret &interpret) const {
    try {
      return interpret(text(key_name));
    } catch (const InputError &error) {
      fail(key_name, error.what());
    }
  }

  /// "Mesh", or "Boundary inlet".
  std::string title() const { return name.empty() ? kind : kind + " " + name; }
  /// "Boundary inlet/Value".
  std::string path(const std::string &key_name) const;
  /// "problem.prm, line 3: Boundary inlet/Value: " and the message.
  std::string about(const std::string &key_name, const std::string &message) const;
  [[noreturn]] void fail(const std::string &key_name, const std::string &message) const;

  std::string kind;
  std::string name;
  std::string description;
  Origin opened;

private:
  std::size_t position_of_choice(const std::string &key_name) const;

  std::unique_ptr<dealii::ParameterHandler> handler;
  std::vector<Key> declared;
};

} // namespace eave
