#pragma once

#include "mesh/readers/volume_samples.h"

/// A flow model of MODFLOW 6 on the grid of `dis_sample`: two layers of 2 x 2 cells, of which the
/// first is inactive. Cells have MODFLOW's numbers.
namespace eave::test {

inline const Numbers sample_ia = {1, 1, 4, 7, 11, 14, 18, 22, 26};
inline const Numbers sample_ja = {2, 4, 6, 3, 4, 7, 4, 2, 3, 8, 5, 6, 7,
                                  6, 2, 5, 8, 7, 3, 5, 8, 8, 4, 6, 7};

/// A .grb file with more variables, all of integers.
inline std::string with_grid_variables(std::string file,
                                       const std::map<std::string, Numbers> &variables) {
  constexpr std::size_t count_start = 105, header_end = 200, line_length = 40;
  std::size_t n_lines = std::stoul(file.substr(count_start));
  for (const auto &[name, values] : variables) {
    std::string line = name + " INTEGER NDIM 1 " + std::to_string(values.size());
    line.resize(line_length, ' ');
    file.insert(header_end + line_length * n_lines++, line);
    file += packed<std::int32_t>(values);
  }
  return file.replace(count_start, 2, std::to_string(n_lines));
}

inline std::string connected_grb_sample(const Numbers &ia = sample_ia,
                                        const Numbers &ja = sample_ja,
                                        const Numbers &cell_types = Numbers(8, 0)) {
  return with_grid_variables(
      grb_sample(true),
      {{"NJA", {double(ja.size())}}, {"IA", ia}, {"JA", ja}, {"ICELLTYPE", cell_types}});
}

/// Writes the records of one time step.
struct BudgetWriter {
  static std::string padded(const std::string &name) {
    return std::string(16 - name.size(), ' ') + name;
  }

  std::string header(const std::string &name, const Numbers &extents, double method) const {
    return packed<std::int32_t>({1, period}) + padded(name) +
           packed<std::int32_t>({extents[2], extents[1], -extents[0], method}) +
           packed<double>({length, length, time});
  }

  std::string array(const std::string &name, const Numbers &values) const {
    return header(name, shape, 1) + packed<double>(values);
  }

  std::string faces(const Numbers &flows) const {
    return header("FLOW-JA-FACE", {1, 1, double(flows.size())}, 1) + packed<double>(flows);
  }

  /// Water that goes from cell 2 by way of 4 to 8. Cell 2 has a residual.
  std::string path(double flow) const {
    Numbers flows(sample_ja.size());
    flows[0] = 1e-9;
    flows[1] = flows[9] = -flow;
    flows[7] = flows[22] = flow;
    return faces(flows);
  }

  /// A row has a cell, its flow, and its auxiliary variables.
  std::string list(const std::string &name, const std::string &package,
                   const std::vector<Numbers> &rows,
                   const std::vector<std::string> &auxiliaries = {},
                   const std::string &other_model = "FLOW") const {
    std::string bytes = header(name, shape, 6) + padded("FLOW") + padded("FLOW") +
                        padded(other_model) + padded(package) +
                        packed<std::int32_t>({auxiliaries.size() + 1.});
    for (const std::string &auxiliary : auxiliaries)
      bytes += padded(auxiliary);
    bytes += packed<std::int32_t>({double(rows.size())});
    for (const Numbers &row : rows)
      bytes += packed<std::int32_t>({row[0], 1}) + packed<double>({row.begin() + 1, row.end()});
    return bytes;
  }

  double period = 1, time = 1, length = 1;
  Numbers shape = {2, 2, 2};
};

/// A steady step and a transient one, in both of which every cell balances.
inline std::string budget_sample() {
  const BudgetWriter steady, transient{2, 11, 4};
  return steady.path(3) +
         steady.list("WEL", "IN", {{2, 1, 5, 0}, {2, 2, 0, 0}}, {"SALT", "UNUSED"}) +
         steady.list("CHD", "CHD-1", {{8, -3}}) +
         transient.array("STO-SS", {0, 1, 0, 0, 0, 0, 0, 0}) + transient.path(2) +
         transient.list("DATA-SAT", "NPF", {{2, 0, 0.5}, {8, 0, 1}}, {"sat"}) +
         transient.list("WEL", "IN", {}, {"SALT", "UNUSED"}) +
         transient.list("RCHA", "RAIN", {{2, 1}}) + transient.list("CHD", "CHD-1", {{8, -2}});
}

} // namespace eave::test
