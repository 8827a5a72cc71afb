#include "problem/formula/syntax.h"

#include <eave/base/errors.h>

#include "base/words.h"
#include "problem/formula/formula.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace eave {
namespace {

/// muparser refuses longer names.
constexpr std::size_t longest_identifier = 99;

bool is_digit_in_formula(char letter) {
  return letter >= '0' && letter <= '9';
}

bool continues_identifier(char letter) {
  return is_digit_in_formula(letter) || letter == '_' || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z');
}

class FormulaScanner {
public:
  FormulaScanner(const std::string &formula, const std::vector<std::string> &variable_names,
                 const Constants &known_constants, const Lookups &names)
      : text(formula), variables(variable_names), constants(known_constants), lookups(names) {}

  ScannedFormula scan() {
    while (position < text.size()) {
      if (is_digit_in_formula(peek()) || (peek() == '.' && is_digit_in_formula(peek(1))))
        take_number();
      else if (continues_identifier(peek()))
        take_name();
      else
        take_symbol();
    }
    if (!brackets.empty())
      fail("A bracket is opened and never closed", "Add the missing ')'.");
    return result;
  }

private:
  char peek(std::size_t ahead = 0) const {
    return position + ahead < text.size() ? text[position + ahead] : '\0';
  }

  [[noreturn]] void fail(const std::string &cause, const std::string &remedy) const {
    throw InputError(cause + " in " + in_quotes(text) + ". " + remedy);
  }

  void take_number() {
    const std::size_t start = position;
    while (is_digit_in_formula(peek()) || peek() == '.')
      ++position;
    std::string token = text.substr(start, position - start);
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if (std::string_view("eEdD").find(peek()) != std::string_view::npos &&
        is_digit_in_formula(peek(1 + sign))) {
      const std::size_t exponent = position + 1;
      position += 1 + sign;
      while (is_digit_in_formula(peek()))
        ++position;
      token += 'e' + text.substr(exponent, position - exponent);
    }
    double value = 0;
    const auto read = std::from_chars(token.data(), token.data() + token.size(), value);
    if (read.ec != std::errc() || read.ptr != token.data() + token.size())
      fail(in_quotes(token) + " is no number of double precision",
           "A number has one decimal point at most, and a size from 1e-323 to 1e308.");
    if (continues_identifier(peek()) || peek() == '(')
      fail("An operator is missing after " + token, "Write a product with '*'.");
    result.text += token;
  }

  void take_name() {
    const std::size_t start = position;
    while (continues_identifier(peek()))
      ++position;
    const std::string name = text.substr(start, position - start);
    const std::size_t next = text.find_first_not_of(" \t\n\r", position);
    if (next != std::string::npos && text[next] == '(' && !lists_name(variables, name) &&
        constants.count(name) == 0) {
      result.text += function(name) + '(';
      position = next + 1;
      return open_bracket(true);
    }
    result.text += name;
    if (lists_name(variables, name))
      return;
    if (const std::optional<double> value = constant(name))
      result.constants[name] = *value;
    else
      result.arrays[name] = array(name);
  }

  /// Returns the name as muparser knows it.
  std::string function(const std::string &name) {
    if (const auto table = lookups.tables.find(name); table != lookups.tables.end())
      return result.tables.emplace(name, &table->second).first->first;
    if (lists_name(function_names(), lower_case(name)))
      return lower_case(name);
    std::vector<std::string> known;
    for (const auto &entry : lookups.tables)
      known.push_back(entry.first);
    known.insert(known.end(), function_names().begin(), function_names().end());
    throw InputError(unknown_name("function", name, known));
  }

  std::optional<double> constant(const std::string &name) const {
    if (const auto found = constants.find(name); found != constants.end())
      return found->second;
    if (lower_case(name) == "pi" || name == "_pi")
      return std::acos(-1.);
    if (name == "_e")
      return std::exp(1.);
    return std::nullopt;
  }

  const SpatialArray *array(const std::string &name) const {
    if (lists_name(function_names(), name))
      fail("The function " + name + " has no argument", "Put it in brackets.");
    if (lookups.tables.count(name) > 0)
      fail("The table " + name + " has no argument", "Write one in brackets, such as (t).");
    if (const auto refusal = lookups.refusals.find(name); refusal != lookups.refusals.end())
      throw InputError(refusal->second);
    if (const SpatialArray *found = lookups.array(name))
      return found;
    std::vector<std::string> known = variables;
    known.erase(std::remove(known.begin(), known.end(), ""), known.end());
    known.emplace_back("pi");
    for (const auto &entry : constants)
      known.push_back(entry.first);
    for (const auto &entry : lookups.arrays)
      known.push_back(entry.first);
    throw InputError(unknown_name("variable", name, known));
  }

  void open_bracket(bool of_function) {
    brackets.push_back(of_function);
    if (brackets.size() > max_formula_depth)
      fail("Brackets are nested more than " + std::to_string(max_formula_depth) + " deep",
           "Name some of its parts as constants.");
  }

  void take_symbol() {
    const char symbol = peek();
    if (peek(1) == '=' && std::string_view("<>=!").find(symbol) != std::string_view::npos) {
      result.text += {symbol, '='};
      position += 2;
      return;
    }
    if (symbol == '(')
      open_bracket(false);
    else if (symbol == ')' && brackets.empty())
      fail("A bracket is closed that was never opened", "Remove the ')' or add a '('.");
    else if (symbol == ')')
      brackets.pop_back();
    else if (symbol == ',' && (brackets.empty() || !brackets.back()))
      fail("There is a comma outside the arguments of a function",
           "A decimal comma must be a point, as in 0.05, and components are separated by ';'.");
    else if (symbol == '=')
      fail("There is an assignment", "Write '==' to compare, or give the value alone.");
    else if (symbol == '*' && peek(1) == '*')
      fail("There is a '**'", "Write a power with '^'.");
    else if (std::string_view("+-*/^<>&|?:, \t\n\r").find(symbol) == std::string_view::npos)
      refuse_character();
    result.text += symbol < ' ' ? ' ' : symbol;
    ++position;
  }

  [[noreturn]] void refuse_character() const {
    const std::string_view character = first_character(std::string_view(text).substr(position));
    fail("The character " + in_quotes(character) + " has no meaning",
         "Use round brackets and the plain operators + - * / ^ < > <= >= == != & |.");
  }

  const std::string &text;
  const std::vector<std::string> &variables;
  const Constants &constants;
  const Lookups &lookups;
  std::size_t position = 0;
  /// For each open bracket, whether it holds the arguments of a function.
  std::vector<bool> brackets;
  ScannedFormula result;
};

} // namespace

const std::map<std::string, double (*)(double)> &unary_functions() {
  static const std::map<std::string, double (*)(double)> functions = {
      {"abs", std::fabs},
      {"acos", std::acos},
      {"acosh", std::acosh},
      {"asin", std::asin},
      {"asinh", std::asinh},
      {"atan", std::atan},
      {"atanh", std::atanh},
      {"ceil", std::ceil},
      {"cos", std::cos},
      {"cosh", std::cosh},
      {"cot", [](double x) { return 1 / std::tan(x); }},
      {"csc", [](double x) { return 1 / std::sin(x); }},
      {"erf", std::erf},
      {"erfc", std::erfc},
      {"exp", std::exp},
      {"expm1", std::expm1},
      {"floor", std::floor},
      {"int", std::round},
      {"ln", std::log},
      {"log", std::log},
      {"log10", std::log10},
      {"log1p", std::log1p},
      {"log2", std::log2},
      {"rint", [](double x) { return std::floor(x + 0.5); }},
      {"sec", [](double x) { return 1 / std::cos(x); }},
      {"sign", [](double x) { return x > 0   ? 1
                                     : x < 0 ? -1
                                             : x; }},
      {"sin", std::sin},
      {"sinh", std::sinh},
      {"sqrt", std::sqrt},
      {"tan", std::tan},
      {"tanh", std::tanh}};
  return functions;
}

const std::map<std::string, double (*)(double, double)> &binary_functions() {
  static const std::map<std::string, double (*)(double, double)> functions = {{"atan2", std::atan2},
                                                                              {"pow", std::pow}};
  return functions;
}

const std::map<std::string, double (*)(double, double)> &folding_functions() {
  // Unlike std::fmin and std::fmax, these do not hide a value that is not a number.
  static const std::map<std::string, double (*)(double, double)> functions = {
      {"avg", [](double a, double b) { return a + b; }},
      {"max", [](double a, double b) { return a < b || std::isnan(b) ? b : a; }},
      {"min", [](double a, double b) { return b < a || std::isnan(b) ? b : a; }},
      {"sum", [](double a, double b) { return a + b; }}};
  return functions;
}

const std::vector<std::string> &function_names() {
  static const std::vector<std::string> sorted = [] {
    std::vector<std::string> names = {"if"};
    for (const auto &entry : unary_functions())
      names.push_back(entry.first);
    for (const auto *table : {&binary_functions(), &folding_functions()})
      for (const auto &entry : *table)
        names.push_back(entry.first);
    std::sort(names.begin(), names.end());
    return names;
  }();
  return sorted;
}

bool is_identifier(std::string_view text) {
  return !text.empty() && text.size() <= longest_identifier && !is_digit_in_formula(text[0]) &&
         std::all_of(text.begin(), text.end(), continues_identifier);
}

void require_constant_name(const std::string &name, const std::vector<std::string> &variables,
                           const std::string &thing) {
  if (!is_identifier(name))
    throw InputError(in_quotes(name) + " cannot name a " + thing + ". Use up to " +
                     std::to_string(longest_identifier) +
                     " ASCII letters, digits and underscores, and start with a letter.");
  if (lists_name(variables, name) || lists_name(function_names(), name))
    throw InputError(in_quotes(name) + " cannot name a " + thing + ", as it is a " +
                     (lists_name(variables, name) ? "variable" : "function") +
                     ". Choose another name.");
}

ScannedFormula scan_formula(const std::string &text, const std::vector<std::string> &variables,
                            const Constants &constants, const Lookups &lookups) {
  if (text.size() > max_formula_length)
    throw InputError("The formula has " + std::to_string(text.size()) +
                     " characters, and the limit is " + std::to_string(max_formula_length) + ".");
  if (text.find_first_not_of(" \t\n\r") == std::string::npos)
    throw InputError("The formula is empty. Give a number or an expression.");
  return FormulaScanner(text, variables, constants, lookups).scan();
}

} // namespace eave
