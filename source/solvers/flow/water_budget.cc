#include "solvers/flow/water_budget.h"

#include "solvers/budget.h"

#include <map>

namespace eave {

void WaterBudget::add(const Water &water, double duration) {
  const auto book = [&](std::size_t term, double rate) {
    terms[term] += duration * rate;
    terms[turnover] += duration * std::abs(rate);
  };
  for (const double rate : water.recharge)
    book(recharge, rate);
  for (const double rate : water.released)
    book(storage, -rate);
  const std::vector<BoundaryPiece> &pieces = volumes->boundary;
  const auto of_wells =
      std::partition_point(pieces.begin(), pieces.end(),
                           [&](const BoundaryPiece &piece) { return !volumes->is_of_well(piece); });
  for (std::size_t k = 0; k < water.through_faces.size(); ++k)
    book(first_outflow + pieces[k].section, water.through_faces[k]);
  for (std::size_t k = 0; k < water.through_wells.size(); ++k)
    book(first_outflow + of_wells[k].section, water.through_wells[k]);
}

WaterBudget WaterBudget::between(const WaterBudget &earlier, double fraction) const {
  WaterBudget blend = *this;
  for (std::size_t k = 0; k < terms.size(); ++k)
    blend.terms[k] += (1 - fraction) * (earlier.terms[k] - terms[k]);
  return blend;
}

WaterBalance WaterBudget::balance() const {
  WaterBalance result{terms[recharge], terms[storage], {}, {}, 0};
  double net = terms[recharge] - terms[storage];
  for (std::size_t k = 0; k < volumes->sections.size(); ++k) {
    net -= terms[first_outflow + k];
    if (!volumes->sections[k].is_unclaimed)
      book_outflow(volumes->sections[k], terms[first_outflow + k], result.outflow, result.wells);
  }
  result.imbalance = terms[turnover] > 0 ? std::abs(net) / terms[turnover] : 0;
  return result;
}

FlowSolution flow_solution(const ControlVolumes &volumes, const Water &water,
                           const std::vector<double> &head) {
  WaterBudget budget(volumes);
  budget.add(water, 1);
  const WaterBalance rates = budget.balance();
  FlowSolution flow{{}, water.cell_velocities, rates, rates};
  if (dealii::Vector<double> added; !head.empty())
    volumes.export_values(head, flow.head, added);
  return flow;
}

std::vector<WellState> well_states(const ControlVolumes &volumes,
                                   const std::vector<BoundaryFlux> &boundary, const Values &u) {
  std::vector<WellState> states;
  std::map<std::string, std::size_t> numbers;
  std::vector<std::size_t> of_sections(volumes.sections.size());
  for (std::size_t k = 0; k < of_sections.size(); ++k)
    if (const BoundarySection &section = volumes.sections[k]; section.is_well) {
      of_sections[k] = numbers.emplace(section.name, states.size()).first->second;
      if (of_sections[k] == states.size())
        states.push_back({section.name});
    }
  if (states.empty())
    return states;

  enum Sum { water, matter, area, over_area, n_sums };
  std::vector<double> sums(n_sums * states.size());
  for_each_owned(volumes.partition, boundary, [&](Index i, const BoundaryFlux &piece) {
    if (!volumes.is_of_well(piece))
      return;
    double *const own = &sums[n_sums * of_sections[piece.section]];
    own[water] += std::max(piece.flow, 0.);
    own[matter] += std::max(piece.flow, 0.) * u[i];
    own[area] += piece.area;
    own[over_area] += piece.area * u[i];
  });
  volumes.communicator().sum(sums);
  for (std::size_t k = 0; k < states.size(); ++k) {
    const double *const own = &sums[n_sums * k];
    states[k].pumping = own[water];
    states[k].value = own[water] > 0  ? own[matter] / own[water]
                      : own[area] > 0 ? own[over_area] / own[area]
                                      : 0;
  }
  return states;
}

} // namespace eave
