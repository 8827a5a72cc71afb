#include "problem/formula/formula.h"

#include <eave/base/errors.h>

#include "base/words.h"
#include "problem/formula/syntax.h"

#include <muParserBase.h>

#include <array>
#include <charconv>
#include <cstring>

// muparser only parses. Its evaluator keeps state, so threads could not share it, and its optimiser
// turns (x - a) / b into x / b - a / b, which loses digits. Its postfix code becomes a tree here.
namespace eave {
namespace {

/// dealii::FunctionParser rounds a condition to the nearest integer.
double rounded_condition(double value) {
  return std::isnan(value) ? value : std::abs(value) >= 0.5;
}

/// A comparison with something that is not a number is none either, so that it gets reported.
template <typename Test>
double truth_of(double a, double b) {
  return std::isnan(a) || std::isnan(b) ? std::nan("") : Test()(a, b);
}

/// One side may decide alone, so that `x > 0 && log(x) < 1` has a value everywhere.
double both_hold(double a, double b) {
  return a == 0 || b == 0 ? 0 : truth_of<std::logical_and<>>(a, b);
}

double either_holds(double a, double b) {
  return std::abs(a) > 0 || std::abs(b) > 0 ? 1 : truth_of<std::logical_or<>>(a, b);
}

template <double (*logic)(double, double)>
double on_rounded_conditions(double a, double b) {
  return logic(rounded_condition(a), rounded_condition(b));
}

/// Stand for the functions that Formula::Builder expands. They are never called.
double if_placeholder(double, double, double) {
  return 0;
}

double fold_placeholder(void *, const double *, int) {
  return 0;
}

double table_placeholder(void *, double) {
  return 0;
}

class FormulaParser : public mu::ParserBase {
public:
  FormulaParser() {
    Init();
    EnableOptimizer(false);
    AddValIdent([](const char *text, int *position, double *value) {
      if ((*text < '0' || *text > '9') && *text != '.')
        return 0;
      const char *end = std::from_chars(text, text + std::strlen(text), *value).ptr;
      *position += static_cast<int>(end - text);
      return end == text ? 0 : 1;
    });
  }

private:
  void InitCharSets() final {
    DefineNameChars("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    DefineOprtChars("&|");
    DefineInfixOprtChars("+-");
  }

  void InitFun() final {
    for (const auto &[name, function] : unary_functions())
      DefineFun(name, function);
    for (const auto &[name, function] : binary_functions())
      DefineFun(name, function);
    for (const auto &entry : folding_functions())
      DefineFunUserData(entry.first, fold_placeholder, const_cast<std::string *>(&entry.first));
    DefineFun("if", if_placeholder);
  }

  void InitConst() final {}

  void InitOprt() final {
    DefineInfixOprt("-", [](double x) { return -x; });
    DefineInfixOprt("+", [](double x) { return x; });
    DefineOprt("|", on_rounded_conditions<either_holds>, mu::prLOR);
    DefineOprt("&", on_rounded_conditions<both_hold>, mu::prLAND);
  }
};

std::string explain_parser_error(const mu::ParserError &error, const std::string &text) {
  const std::string where = " in " + in_quotes(text) + ". ";
  const std::string token = in_quotes(error.GetToken());
  switch (error.GetCode()) {
    case mu::ecTOO_MANY_PARAMS:
      return "The function " + token + " has too many arguments" + where +
             "A decimal comma must be a point, as in 0.05.";
    case mu::ecTOO_FEW_PARAMS:
      return "The function " + token + " has too few arguments" + where + "Add the missing ones.";
    case mu::ecUNEXPECTED_EOF:
      return "An operand is missing at the end" + where + "Complete the formula.";
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_FUN:
      return "An operator is missing before " + token + where + "Write a product with '*'.";
    case mu::ecUNEXPECTED_CONDITIONAL:
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
      return "A choice is incomplete" + where +
             "Write 'condition ? a : b' or 'if(condition, a, b)'.";
    default:
      return "An operator or operand is missing" +
             (error.GetCode() == mu::ecINTERNAL_ERROR ? "" : " at " + token) + where +
             "Complete the formula.";
  }
}

} // namespace

/// Takes postfix code token by token, and keeps the operands that wait for their operator.
class Formula::Builder {
public:
  /// `slot_arrays` has the array that each slot stands for, or null for a variable.
  Builder(Formula &target, const double *variable_slots,
          const std::vector<const SpatialArray *> &slot_arrays)
      : formula(target), slots(variable_slots), arrays(slot_arrays) {}

  void take(const mu::SToken &token) {
    switch (token.Cmd) {
      case mu::cmVAL:
        return push_number(token.Val.data2);
      case mu::cmVAR: {
        const auto variable = static_cast<unsigned int>(token.Val.ptr - slots);
        if (arrays[variable] == nullptr)
          return push({Kind::variable, variable, 0, 0, VariableSet().set(variable)});
        Node node{Kind::array, 0, 0, 0, VariableSet().set(0).set(1).set(2)};
        node.array = arrays[variable];
        return push(node);
      }
      case mu::cmFUNC:
        return call(token.Fun.cb, token.Fun.argc);
      case mu::cmIF:
      case mu::cmELSE:
        return;
      case mu::cmENDIF:
        return choose(false);
      default:
        return operate(token.Cmd);
    }
  }

  unsigned int finish() {
    const unsigned int last = pop();
    if (!operands.empty())
      throw mu::ParserError(mu::ecINTERNAL_ERROR);
    return last;
  }

private:
  using Binary = double (*)(double, double);

  unsigned int pop() {
    if (operands.empty())
      throw mu::ParserError(mu::ecINTERNAL_ERROR);
    const unsigned int top = operands.back();
    operands.pop_back();
    return top;
  }

  void push(const Node &node) {
    operands.push_back(formula.nodes.size());
    formula.nodes.push_back(node);
    if (node.variables.none())
      formula.nodes.back() = {Kind::number, 0, 0, 0, {}, formula.compute(node, slots)};
  }

  void push_number(double value) { push({Kind::number, 0, 0, 0, {}, value}); }

  VariableSet variables_of(unsigned int node) const { return formula.nodes[node].variables; }

  /// Of a function or an operator that muparser calls. Those not in the table are the signs, or &
  /// and |.
  template <typename Function>
  static Shape shape_in(const std::map<std::string, Function> &table, Function function,
                        Shape otherwise) {
    for (const auto &[name, listed] : table)
      if (listed == function)
        return shape_of(name);
    return otherwise;
  }

  void apply(double (*function)(double), Shape shape) {
    const unsigned int a = pop();
    push({Kind::unary, a, 0, 0, variables_of(a), 0, function, nullptr, shape});
  }

  void look_up(const DataTable *table) {
    const unsigned int a = pop();
    Node node{Kind::table, a, 0, 0, variables_of(a)};
    node.table = table;
    push(node);
  }

  void combine(Kind kind, Binary function = nullptr, Shape shape = Shape::linear) {
    const unsigned int b = pop(), a = pop();
    if (function == binary_functions().at("pow") && variables_of(b).none() &&
        formula.nodes[b].number == 2)
      kind = Kind::square;
    push({kind, a, b, 0, variables_of(a) | variables_of(b), 0, nullptr, function, shape});
  }

  void choose(bool round_condition) {
    const unsigned int c = pop(), b = pop();
    if (round_condition)
      apply(rounded_condition, Shape::condition);
    const unsigned int a = pop();
    const double condition = formula.nodes[a].number;
    if (variables_of(a).none() && !std::isnan(condition))
      operands.push_back(condition != 0 ? b : c);
    else
      push({Kind::choice, a, b, c, variables_of(a) | variables_of(b) | variables_of(c)});
  }

  void fold(const std::string &name, unsigned int n_arguments) {
    std::vector<unsigned int> last_first(n_arguments - 1);
    for (unsigned int &argument : last_first)
      argument = pop();
    for (auto argument = last_first.rbegin(); argument != last_first.rend(); ++argument) {
      operands.push_back(*argument);
      combine(Kind::binary, folding_functions().at(name), shape_of(name));
    }
    if (name == "avg") {
      push_number(n_arguments);
      combine(Kind::divide);
    }
  }

  void call(const mu::generic_callable_type &function, int n_arguments) {
    const auto unary = reinterpret_cast<double (*)(double)>(function._pRawFun);
    const auto binary = reinterpret_cast<Binary>(function._pRawFun);
    if (n_arguments < 0)
      fold(*static_cast<const std::string *>(function._pUserData), -n_arguments);
    else if (function._pUserData != nullptr)
      look_up(static_cast<const DataTable *>(function._pUserData));
    else if (n_arguments == 1)
      apply(unary, shape_in(unary_functions(), unary, Shape::linear));
    else if (n_arguments == 2)
      combine(Kind::binary, binary, shape_in(binary_functions(), binary, Shape::logic));
    else if (n_arguments == 3)
      choose(true);
    else
      throw mu::ParserError(mu::ecINTERNAL_ERROR);
  }

  void operate(mu::ECmdCode code) {
    static const std::map<mu::ECmdCode, std::pair<Kind, Binary>> operators = {
        {mu::cmADD, {Kind::add, nullptr}},
        {mu::cmSUB, {Kind::subtract, nullptr}},
        {mu::cmMUL, {Kind::multiply, nullptr}},
        {mu::cmDIV, {Kind::divide, nullptr}},
        {mu::cmPOW, {Kind::binary, binary_functions().at("pow")}},
        {mu::cmLT, {Kind::binary, truth_of<std::less<>>}},
        {mu::cmLE, {Kind::binary, truth_of<std::less_equal<>>}},
        {mu::cmGT, {Kind::binary, truth_of<std::greater<>>}},
        {mu::cmGE, {Kind::binary, truth_of<std::greater_equal<>>}},
        {mu::cmEQ, {Kind::binary, truth_of<std::equal_to<>>}},
        {mu::cmNEQ, {Kind::binary, truth_of<std::not_equal_to<>>}},
        {mu::cmLAND, {Kind::binary, both_hold}},
        {mu::cmLOR, {Kind::binary, either_holds}}};
    const auto found = operators.find(code);
    if (found == operators.end())
      throw mu::ParserError(mu::ecINTERNAL_ERROR);
    const bool is_equality = code == mu::cmEQ || code == mu::cmNEQ,
               is_logic = code == mu::cmLAND || code == mu::cmLOR;
    combine(found->second.first, found->second.second,
            code == mu::cmPOW ? Shape::power
            : is_equality     ? Shape::equality
            : is_logic        ? Shape::logic
                              : Shape::order);
  }

  Formula &formula;
  const double *slots;
  const std::vector<const SpatialArray *> &arrays;
  std::vector<unsigned int> operands;
};

Formula::Formula(const std::string &text, const std::vector<std::string> &variables,
                 const Constants &constants, std::shared_ptr<const Lookups> names)
    : lookups(names ? std::move(names) : std::make_shared<Lookups>()) {
  AssertIndexRange(variables.size(), max_formula_variables + 1);
  const ScannedFormula scanned = scan_formula(text, variables, constants, *lookups);
  std::vector<double> slots(variables.size() + scanned.arrays.size() + 1);
  std::vector<const SpatialArray *> arrays(variables.size());
  try {
    FormulaParser parser;
    for (std::size_t k = 0; k < variables.size(); ++k)
      if (!variables[k].empty())
        parser.DefineVar(variables[k], &slots[k]);
    for (const auto &[name, value] : scanned.constants)
      parser.DefineConst(name, value);
    for (const auto &[name, array] : scanned.arrays) {
      parser.DefineVar(name, &slots[arrays.size()]);
      arrays.push_back(array);
    }
    for (const auto &[name, table] : scanned.tables)
      parser.DefineFunUserData(name, table_placeholder, const_cast<DataTable *>(table));
    parser.SetExpr(scanned.text);
    parser.GetUsedVar(); // parses without evaluating

    Builder builder(*this, slots.data(), arrays);
    for (const mu::SToken *token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token)
      builder.take(*token);
    end_at(builder.finish());
  } catch (const mu::ParserError &error) {
    throw InputError(explain_parser_error(error, text));
  }
}

unsigned int Formula::Node::n_operands() const {
  return kind <= Kind::array                          ? 0
         : kind == Kind::unary || kind == Kind::table ? 1
         : kind == Kind::choice                       ? 3
                                                      : 2;
}

void Formula::end_at(unsigned int last) {
  std::vector<bool> is_needed(last + 1);
  is_needed[last] = true;
  const auto operands = [](Node &node) { return std::array{&node.a, &node.b, &node.c}; };
  for (unsigned int k = last + 1; k-- > 0;)
    for (unsigned int n = 0; is_needed[k] && n < nodes[k].n_operands(); ++n)
      is_needed[*operands(nodes[k])[n]] = true;

  std::vector<unsigned int> places(last + 1);
  std::vector<Node> kept;
  for (unsigned int k = 0; k <= last; ++k)
    if (is_needed[k]) {
      places[k] = kept.size();
      Node &node = kept.emplace_back(nodes[k]);
      for (unsigned int n = 0; n < node.n_operands(); ++n)
        *operands(node)[n] = places[*operands(node)[n]];
    }
  nodes = std::move(kept);
  root = nodes.back();
}

std::vector<Formula> Formula::parts_in(unsigned int variable) const {
  const VariableSet alone = VariableSet().set(variable);
  if (root.variables == alone)
    return {*this};
  std::vector<Formula> parts;
  for (const Node &node : nodes)
    for (unsigned int n = 0; node.variables != alone && n < node.n_operands(); ++n)
      if (const unsigned int operand = std::array{node.a, node.b, node.c}[n];
          nodes[operand].variables == alone)
        parts.emplace_back(*this).end_at(operand);
  return parts;
}

bool Formula::entangles(unsigned int variable) const {
  return std::any_of(nodes.begin(), nodes.end(), [&](const Node &node) {
    const auto is_mixed = [&](const Node &part) {
      return part.variables.test(variable) && part.variables.count() > 1;
    };
    if (node.kind == Kind::divide)
      return is_mixed(nodes[node.b]);
    if (node.kind == Kind::table)
      return is_mixed(node);
    return (node.kind == Kind::unary || node.kind == Kind::binary) && is_mixed(node) &&
           node.shape != Shape::linear && node.shape != Shape::logic &&
           node.shape != Shape::condition;
  });
}

// An argument is taken to be linear, and a row counts if that leads to it.
std::vector<double> Formula::table_rows(unsigned int variable) const {
  constexpr double same_row = 1e-12;
  std::vector<double> places;
  for (const Node &node : nodes) {
    if (node.kind != Kind::table || node.variables != VariableSet().set(variable))
      continue;
    const auto argument = [&](double value) {
      std::array<double, max_formula_variables> values{};
      values[variable] = value;
      return compute(nodes[node.a], values.data());
    };
    // A power of two divides exactly, and a large one keeps the digits of a small slope.
    const double offset = argument(0), far = std::ldexp(1., 60),
                 slope = (argument(far) - offset) / far;
    for (const double row : node.table->arguments())
      if (const double place = (row - offset) / slope;
          std::isfinite(place) &&
          std::abs(argument(place) - row) <= same_row * (std::abs(row) + std::abs(offset)))
        places.push_back(place);
  }
  return places;
}

Formula::SpatialInputs Formula::spatial_inputs() const {
  SpatialInputs inputs;
  for (const Node &node : nodes)
    if (node.kind == Kind::array)
      (node.array->is_by_cells ? inputs.cell_arrays : inputs.point_arrays) = true;
    else if (node.kind == Kind::variable && node.a < 3)
      inputs.coordinates = true;
  return inputs;
}

double Formula::compute(const Node &node, const double *values) const {
  const auto operand = [&](unsigned int index) {
    const Node &child = nodes[index];
    if (child.kind == Kind::number)
      return child.number;
    return child.kind == Kind::variable ? values[child.a] : compute(child, values);
  };
  switch (node.kind) {
    case Kind::number:
      return node.number;
    case Kind::variable:
      return values[node.a];
    case Kind::array:
      return node.array->at(values);
    case Kind::add:
      return operand(node.a) + operand(node.b);
    case Kind::subtract:
      return operand(node.a) - operand(node.b);
    case Kind::multiply:
      return operand(node.a) * operand(node.b);
    case Kind::divide:
      return operand(node.a) / operand(node.b);
    case Kind::square: {
      const double base = operand(node.a);
      return base * base;
    }
    case Kind::unary:
      return node.unary(operand(node.a));
    case Kind::table:
      return (*node.table)(operand(node.a));
    case Kind::binary:
      return node.binary(operand(node.a), operand(node.b));
    case Kind::choice:
      break;
  }
  const double condition = operand(node.a);
  return std::isnan(condition) ? condition : operand(condition != 0 ? node.b : node.c);
}

} // namespace eave
