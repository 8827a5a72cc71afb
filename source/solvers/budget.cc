#include "solvers/budget.h"

#include "base/parallel.h"
#include "base/words.h"

#include <map>
#include <numeric>

namespace eave {
namespace {

/// A flow below this share of its terms has fewer than eight digits left.
constexpr double swamped_share = 1e-8;
/// A sum below this share of its terms may be all round-off, that of a solver included.
constexpr double vanishing_share = 1e-12;
/// A larger imbalance shows in the flows that a user reads off.
constexpr double visible_imbalance = 1e-3;

/// The source less all losses but those through the boundary.
double left_over(const Equations &equations, const Losses &losses, Index i, double source) {
  return source - equations.reaction[i] * losses.value(i) - losses.sent(i) -
         (losses.stored ? losses.stored(i) : 0);
}

} // namespace

Budget::Budget(const ControlVolumes &of_volumes)
    : volumes(&of_volumes),
      n_sections(of_volumes.sections.size()),
      terms(first_outflow + 2 * n_sections) {}

Budget::Terms Budget::rates(const Equations &equations, const Losses &losses,
                            const Losses *further) const {
  const Partition &partition = volumes->partition;
  using Sums = std::array<double, turnover + 1>;
  const auto of_volume = [&](Index i) {
    Sums sums = {equations.source[i], 0, 0, 0};
    for (const Losses *part : {&losses, further})
      if (part != nullptr) {
        // A surplus that no store has released is an error, and so stays in the imbalance.
        const double surplus = equations.surplus_at(i), decay = equations.reaction[i] + surplus;
        sums[reaction] += decay == 0 ? 0 : decay * part->value(i);
        sums[storage] += (part->stored ? part->stored(i) : 0) -
                         (equations.stores_water ? surplus * part->value(i) : 0);
      }
    sums[turnover] = std::abs(sums[source]) + std::abs(sums[reaction]) + std::abs(sums[storage]);
    return sums;
  };
  const Sums sums = reduce(partition.n_owned(), Sums(), of_volume, [](Sums a, const Sums &b) {
    std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::plus<>());
    return a;
  });
  Terms result(terms.size());
  std::copy(sums.begin(), sums.end(), result.begin());

  const auto add_outflow = [&](Index section, double rate, double size) {
    AssertIndexRange(section, n_sections);
    result[first_outflow + section] += rate;
    result[turnover] += std::abs(rate);
    result[first_outflow + n_sections + section] += size;
  };
  std::map<Index, double> beside_dirichlet;
  for_each_owned(partition, equations.boundary, [&](Index i, const BoundaryFlux &piece) {
    const double carried = piece.coefficient * losses.value(i);
    const double rate =
        (carried - piece.supply) + (further != nullptr ? piece.coefficient * further->value(i) : 0);
    add_outflow(piece.section, rate, std::abs(carried));
    if (volumes->fixed[i] != 0 && rate != 0)
      beside_dirichlet[i] += rate;
  });
  for_each_owned(partition, volumes->dirichlet, [&](Index i, const DirichletVolume &held) {
    const auto beside = beside_dirichlet.find(i);
    add_outflow(held.section,
                left_over(equations, losses, i, equations.source[i]) -
                    (beside == beside_dirichlet.end() ? 0 : beside->second) +
                    (further != nullptr ? left_over(equations, *further, i, 0) : 0),
                std::abs(equations.transport.diagonal_entry(i) * losses.value(i)));
  });
  return result;
}

double Budget::missing(const Terms &sums) const {
  double net = sums[source] - sums[reaction] - sums[storage];
  for (std::size_t k = 0; k < n_sections; ++k)
    net -= sums[first_outflow + k];
  return std::abs(net);
}

double Budget::gross(const Terms &sums) const {
  return std::accumulate(sums.end() - n_sections, sums.end(), sums[mass]);
}

// More digits would also hide what a loose solve has left, so round-off must explain the mismatch.
bool Budget::is_swamped(Terms own) const {
  volumes->communicator().sum(own);
  bool any = false;
  for (std::size_t k = 0; k < n_sections; ++k)
    any = any || own[turnover] < swamped_share * own[first_outflow + n_sections + k];
  return any && own[turnover] > 0 && missing(own) <= vanishing_share * gross(own);
}

// The rounding errors of the fluxes are fluxes too, and move no net flow: each returns by the way
// that made it large. So the residual needs only to be summed from the very terms that are
// reported.
void Budget::add(const Equations &equations, const Losses &losses, double duration,
                 const SolvedSystem &solved) {
  const Partition &partition = volumes->partition;
  Terms added = rates(equations, losses, nullptr);
  const Values before = std::exchange(remainders, {});
  if (is_swamped(added)) {
    const auto kept = [&](Index i, const Values &digits) {
      return solved.capacities == nullptr || digits.empty()
                 ? 0
                 : (*solved.capacities)[i] / solved.time * digits[i];
    };
    Values residual(partition.n_owned());
    for_each_index(residual.size(), [&](Index i) {
      residual[i] = left_over(equations, losses, i, equations.source[i]) + kept(i, before);
    });
    for_each_owned(partition, equations.boundary, [&](Index i, const BoundaryFlux &piece) {
      residual[i] -= piece.coefficient * losses.value(i) - piece.supply;
    });
    remainders.assign(partition.n_local(), 0.);
    solved.solver.solve(residual, remainders);
    const Losses further = {[&](Index i) {
                              return (solved.thetas != nullptr ? (*solved.thetas)[i] : 1) *
                                     remainders[i];
                            },
                            [&](Index i) { return solved.matrix.sent(i, remainders); },
                            [&](Index i) { return kept(i, remainders) - kept(i, before); }};
    added = rates(equations, losses, &further);
  }
  for (std::size_t k = 0; k < terms.size(); ++k)
    terms[k] += duration * added[k];
  if (solved.capacities != nullptr)
    terms[mass] += sum_over(partition.n_owned(), [&](Index i) {
      return std::abs((*solved.capacities)[i] * losses.value(i));
    });
}

void Budget::add_jump(const Values &capacities, const Values &before, const Values &after) {
  for_each_owned(volumes->partition, volumes->dirichlet, [&](Index i, const DirichletVolume &held) {
    const double gain = capacities[i] * (after[i] - before[i]);
    terms[storage] += gain;
    terms[first_outflow + held.section] -= gain;
    terms[turnover] += 2 * std::abs(gain);
  });
}

Budget Budget::between(const Budget &earlier, double fraction) const {
  Assert(earlier.volumes == volumes, dealii::ExcMessage("The budgets are of different systems."));
  Budget blend = *this;
  for (std::size_t k = 0; k < terms.size(); ++k)
    blend.terms[k] += (1 - fraction) * (earlier.terms[k] - terms[k]);
  return blend;
}

Balance Budget::balance() const {
  Terms sums = terms;
  volumes->communicator().sum(sums);
  Balance result{sums[source], sums[reaction], sums[storage], {}, 0};
  for (std::size_t k = 0; k < n_sections; ++k)
    book_outflow(volumes->sections[k], sums[first_outflow + k], result.outflow, result.wells);
  const double scale =
      sums[turnover] > vanishing_share * gross(sums) ? sums[turnover] : gross(sums);
  result.imbalance = scale > 0 ? missing(sums) / scale : 0;
  return result;
}

// Sections of one name share an entry, so that none hides another in a table by name.
void book_outflow(const BoundarySection &section, double amount, NamedTerms &outflow,
                  NamedTerms &wells) {
  NamedTerms &terms = section.is_well ? wells : outflow;
  auto entry = std::find_if(terms.begin(), terms.end(),
                            [&](const auto &named) { return named.first == section.name; });
  if (entry == terms.end())
    entry = terms.emplace(entry, section.name, 0);
  entry->second += section.is_well ? -amount : amount;
}

std::string imbalance_warning(const Balance &balance) {
  if (!(balance.imbalance > visible_imbalance))
    return {};
  return "The balance misses by " + number(100 * balance.imbalance, 2) +
         " % of what passes, so its flows are that far off. Lower Solver/Tolerance, which is "
         "relative to the largest value, or take a large constant out of the data.";
}

} // namespace eave
