#include "solvers/time/data_timeline.h"

#include <eave/base/errors.h>

#include "base/words.h"
#include "problem/formula/subdivision.h"
#include "problem/formula/survey.h"

namespace eave {
namespace {

/// A stretch spans at most a quarter of a period. Two Gauss points then have its integral to 0.2 %.
constexpr double largest_time_roughness = 1.6;
/// Unless it is clearly resolved, the error of Simpson's rule must also be below this share of the
/// change within it.
constexpr double clearly_resolved = 0.3, largest_time_defect = 3e-3;
/// A sampled change counts as no less than this share of the largest so far, which spares the tails
/// of a pulse, and than this share of the values, which is round-off.
constexpr double least_change = 1e-3, change_round_off = 1e-10;
/// An interval holds a jump while one of its halves has this share of the first one's change.
constexpr double jump_share = 0.1;
/// Times that differ by less than this share are one: some hundred units of round-off.
constexpr double same_time = 1e-13;
/// Halving ends at round-off for a jump. At a pole or a root it would never end.
constexpr unsigned int most_jump_halvings = 60, most_smooth_halvings = 40;
constexpr std::size_t most_stretches = 100'000;

Simplex stretch_between(double start, double end) {
  return {2, {at_time(SpacePoint(), start), at_time(SpacePoint(), end)}};
}

[[noreturn]] void refuse_stretches(double start) {
  throw InputError("The data switch or turn more than " + std::to_string(most_stretches) +
                   " times within a step near t = " + number(start) +
                   ". Take shorter steps, or give their mean.");
}

void find_breaks(const Formula &formula, const Simplex &stretch, unsigned int n_settled,
                 unsigned int depth, std::vector<double> &breaks) {
  const Survey found = survey(formula, stretch, n_settled);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!found.is_open() ||
      std::none_of(found.values.begin(), found.values.begin() + stretch.n_samples(), is_finite))
    return;
  const SimplexParts parts = found.level ? cut(stretch, *found.level) : subdivided(stretch);
  const double start = stretch.corners[0][time_variable], end = stretch.corners[1][time_variable],
               middle = parts[0].simplex.corners[1][time_variable];
  const bool is_last = depth == most_jump_halvings || end - start <= same_time / 16 * std::abs(end);
  if (found.level || is_last)
    breaks.push_back(middle);
  if (breaks.size() > most_stretches)
    refuse_stretches(start);
  for (const SimplexPart &part : parts)
    if (!is_last && part.share > 0)
      find_breaks(formula, part.simplex, found.level ? found.open_switch + 1 : n_settled, depth + 1,
                  breaks);
}

bool is_smooth_formula(const Formula &formula, double start, double end) {
  const Simplex stretch = stretch_between(start, end);
  // No switch is open between two breaks.
  const Survey found = survey(formula, stretch, Survey::no_switch);
  const auto [low, high] =
      std::minmax_element(found.values.begin(), found.values.begin() + stretch.n_samples());
  return !std::isfinite(found.values[stretch.centre()]) || found.roughness <= clearly_resolved ||
         (found.roughness <= largest_time_roughness &&
          !(stretch.defect(found.values) >
            largest_time_defect * (*high - *low) + change_round_off * std::abs(*high)));
}

double distance(const std::vector<double> &a, const std::vector<double> &b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k)
    sum += std::max(0., std::abs(a[k] - b[k]) - change_round_off * std::abs(a[k]));
  return sum;
}

unsigned int n_parts(double start, double end, double spacing) {
  return std::max(4., std::ceil((end - start) / spacing));
}

} // namespace

DataTimeline::DataTimeline(Signals signals)
    : stops(std::move(signals.stops)), formulas(std::move(signals.formulas)) {
  for (Signals::Sampler &sampler : signals.samplers)
    series.push_back({std::move(sampler)});
}

// A smooth change halves with its interval, and a jump does not.
void DataTimeline::find_jumps(Series &one, double start, double end, double spacing,
                              std::vector<double> &breaks) {
  const unsigned int n = n_parts(start, end, spacing);
  std::vector<double> last = one.sampler(start);
  for (unsigned int part = 0; part < n; ++part) {
    double low = start + (end - start) * part / n, high = start + (end - start) * (part + 1) / n;
    std::vector<double> at_low = std::exchange(last, one.sampler(high)), at_high = last;
    const double first_change = distance(at_low, at_high);
    double change = first_change;
    for (unsigned int halving = 0; change > jump_share * first_change; ++halving) {
      const double middle = (low + high) / 2;
      if (halving == most_jump_halvings || middle == low || middle == high) {
        breaks.push_back(high);
        break;
      }
      std::vector<double> at_middle = one.sampler(middle);
      const double before = distance(at_low, at_middle), after = distance(at_middle, at_high);
      change = std::max(before, after);
      (before >= after ? high : low) = middle;
      (before >= after ? at_high : at_low) = std::move(at_middle);
    }
  }
}

// Compares Simpson's rule on the whole with its sum over parts.
bool DataTimeline::is_smooth(Series &one, double start, double end, double spacing) {
  const double inset =
      std::min((end - start) / 4, same_time * std::max(std::abs(start), std::abs(end)));
  const unsigned int n = 4 * ((n_parts(start, end, spacing) + 3) / 4);
  const std::vector<double> first = one.sampler(start + inset);
  std::vector<double> defects(first.size());
  double change = 0;
  for (unsigned int k = 1; k <= n; ++k) {
    const std::vector<double> values =
        one.sampler(k < n ? start + (end - start) * k / n : end - inset);
    const double fine = (k == n       ? 1.
                         : k % 2 == 0 ? 2.
                                      : 4.) /
                        (3 * n),
                 coarse = k == n       ? 1. / 6
                          : 2 * k == n ? 2. / 3
                                       : 0;
    for (std::size_t p = 0; p < first.size(); ++p)
      defects[p] += (fine - coarse) * (values[p] - first[p]);
    change = std::max(change, distance(first, values));
  }
  one.change = std::max(one.change, change);
  double defect = 0;
  for (std::size_t p = 0; p < first.size(); ++p)
    defect += std::max(0., std::abs(defects[p]) - change_round_off * std::abs(first[p]));
  return defect <= largest_time_defect * std::max(change, least_change * one.change);
}

void DataTimeline::halve_until_smooth(double start, double end, double spacing, unsigned int depth,
                                      std::vector<Mark> &marks) {
  const bool is_shortest = depth == most_smooth_halvings ||
                           end - start <= 16 * same_time * std::max(std::abs(start), std::abs(end));
  if (is_shortest || (std::all_of(formulas.begin(), formulas.end(),
                                  [&](const Formula &formula) {
                                    return is_smooth_formula(formula, start, end);
                                  }) &&
                      std::all_of(series.begin(), series.end(), [&](Series &one) {
                        return is_smooth(one, start, end, spacing);
                      }))) {
    marks.push_back({end, false});
    if (marks.size() > most_stretches)
      refuse_stretches(start);
    return;
  }
  halve_until_smooth(start, (start + end) / 2, spacing, depth + 1, marks);
  halve_until_smooth((start + end) / 2, end, spacing, depth + 1, marks);
}

std::vector<DataTimeline::Mark> DataTimeline::divide(double start, double end, double spacing) {
  Assert(start < end && spacing > 0, dealii::ExcMessage("There is no time to divide."));
  std::vector<double> breaks;
  for (const Formula &formula : formulas)
    find_breaks(formula, stretch_between(start, end), 0, 0, breaks);
  for (Series &one : series)
    find_jumps(one, start, end, spacing, breaks);
  std::sort(breaks.begin(), breaks.end());

  const double least = same_time * std::max(std::abs(start), std::abs(end));
  std::vector<Mark> marks;
  for (const double time : breaks)
    if (time > start + least && time < end - least) {
      halve_until_smooth(std::exchange(start, time), time, spacing, 0, marks);
      marks.back().is_break = true;
    }
  halve_until_smooth(start, end, spacing, 0, marks);
  return marks;
}

} // namespace eave
