#include "program/commands/breakthrough.h"

namespace eave {
namespace {

/// A legend holds no more.
constexpr std::size_t most_curves_drawn = 12;

} // namespace

void Breakthrough::record(const Solution &state, const std::vector<double> &at_probes,
                          const std::vector<double> &heads) {
  if (times.empty()) {
    for (std::size_t k = 0; k < at_probes.size(); ++k)
      probes.push_back({"probe_" + std::to_string(k + 1), {}, true});
    for (const WellState &well : state.wells)
      wells.push_back({well.name});
    for (std::size_t k = 0; k < heads.size(); ++k)
      probe_heads.push_back({"head_" + std::to_string(k + 1)});
  }
  times.push_back(state.time);
  for (std::size_t k = 0; k < probes.size(); ++k)
    probes[k].values.push_back(at_probes[k]);
  for (std::size_t k = 0; k < wells.size(); ++k) {
    wells[k].values.push_back(state.wells[k].value);
    wells[k].is_shown = wells[k].is_shown || state.wells[k].pumping > 0;
  }
  bool has_changed = false;
  for (std::size_t k = 0; k < heads.size(); ++k) {
    probe_heads[k].values.push_back(heads[k]);
    has_changed = has_changed || heads[k] != probe_heads[k].values[0];
  }
  for (Column &column : probe_heads)
    column.is_shown = column.is_shown || has_changed;
}

bool Breakthrough::has_curves() const {
  return !probes.empty() || std::any_of(wells.begin(), wells.end(), std::mem_fn(&Column::is_shown));
}

Table Breakthrough::table() const {
  Table result{{"t"}};
  for (const double time : times)
    result.rows.emplace_back(1, time);
  for (const std::vector<Column> *columns : {&probes, &wells, &probe_heads})
    for (const auto &[name, values, is_shown] : *columns) {
      if (!is_shown)
        continue;
      result.header.push_back(columns == &wells ? "well_" + name : name);
      for (std::size_t k = 0; k < values.size(); ++k)
        result.rows[k].emplace_back(values[k]);
    }
  return result;
}

Plot Breakthrough::plot(const std::vector<Position> &places) const {
  Plot result{"Breakthrough", "t", "u"};
  const auto draw = [&](const std::string &name, const Column &column) {
    if (!column.is_shown || result.curves.size() == most_curves_drawn)
      return;
    Curve &curve = result.curves.emplace_back(Curve{name, {}});
    for (std::size_t k = 0; k < times.size(); ++k)
      curve.points.push_back({times[k], column.values[k]});
  };
  for (const Column &well : wells)
    draw("Well " + well.name, well);
  for (std::size_t k = 0; k < probes.size(); ++k)
    draw(place(places[k]), probes[k]);
  return result;
}

} // namespace eave
