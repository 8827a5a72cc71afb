#include "solvers/linear/aggregation.h"

#include "base/parallel.h"

namespace eave {
namespace {

constexpr Index unpaired = invalid_index - 1;

using Pair = std::array<Index, 2>;

/// The second of a pair is `invalid_index` if no strong neighbour was left.
std::vector<Pair> find_pairs(const LevelMatrix &matrix, Array<Index> &pair_of) {
  std::vector<Pair> pairs;
  pairs.reserve(matrix.size());
  for (Index i = 0; i < matrix.size(); ++i) {
    if (pair_of[i] != unpaired)
      continue;
    Index partner = invalid_index;
    double strongest = 0, best = 0;
    for (Index k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k) {
      strongest = std::max(strongest, matrix.strengths[k]);
      // Near ties go to the first, so that round-off does not break the pattern on a regular grid.
      if (pair_of[matrix.columns[k]] == unpaired && matrix.strengths[k] > 1.01 * best) {
        best = matrix.strengths[k];
        partner = matrix.columns[k];
      }
    }
    if (best < strongest / 4)
      partner = invalid_index;
    pair_of[i] = pairs.size();
    if (partner != invalid_index)
      pair_of[partner] = pairs.size();
    pairs.push_back({i, partner});
  }
  return pairs;
}

LevelMatrix sum_over_pairs(const LevelMatrix &fine, const Array<Index> &pair_of,
                           const std::vector<Pair> &pairs) {
  LevelMatrix coarse;
  coarse.diagonal.assign(pairs.size(), 0.);
  coarse.offsets.reserve(pairs.size() + 1);
  coarse.columns.resize(fine.columns.size());
  coarse.entries.resize(fine.columns.size());
  coarse.strengths.resize(fine.columns.size());
  // One past the place of each column in the last row that had it.
  std::vector<Index> places(pairs.size());
  Index end = 0;
  for (Index row = 0; row < pairs.size(); ++row) {
    for (const Index i : pairs[row]) {
      if (i == invalid_index)
        break;
      coarse.diagonal[row] += fine.diagonal[i];
      for (Index k = fine.offsets[i]; k < fine.offsets[i + 1]; ++k) {
        const Index column = pair_of[fine.columns[k]];
        if (column == row) {
          coarse.diagonal[row] += fine.entries[k];
        } else if (column != invalid_index) {
          if (places[column] <= coarse.offsets[row]) {
            coarse.columns[end] = column;
            coarse.entries[end] = coarse.strengths[end] = 0;
            places[column] = ++end;
          }
          coarse.entries[places[column] - 1] += fine.entries[k];
          coarse.strengths[places[column] - 1] += fine.strengths[k];
        }
      }
    }
    coarse.offsets.push_back(end);
  }
  coarse.columns.resize(end);
  coarse.entries.resize(end);
  coarse.strengths.resize(end);
  return coarse;
}

} // namespace

LevelMatrix::LevelMatrix(const FreeMatrix &free) : diagonal(free.pivots) {
  const Operator &fluxes = free.matrix;
  const Graph &graph = *fluxes.graph;
  offsets = graph.offsets;
  columns = graph.neighbors;
  entries.resize(graph.n_links());
  strengths.resize(graph.n_links());
  for_each_index(size(), [&](Index i) {
    for (Index link = offsets[i]; link < offsets[i + 1]; ++link) {
      const bool is_free = free.fixed[i] == 0 && free.fixed[columns[link]] == 0;
      entries[link] = is_free ? -fluxes.receives(link) : 0;
      strengths[link] = is_free ? (fluxes.receives(link) + fluxes.sends(link)) / 2 : 0;
    }
  });
}

Coarsening coarsen(const LevelMatrix &fine) {
  Coarsening result{Array<Index>(fine.size()), {}};
  for_each_index(fine.size(), [&](Index i) {
    double coupling = 0;
    for (Index k = fine.offsets[i]; k < fine.offsets[i + 1]; ++k)
      coupling += std::abs(fine.strengths[k]);
    result.aggregates[i] = fine.diagonal[i] >= 1.25 * coupling ? invalid_index : unpaired;
  });
  const LevelMatrix halved =
      sum_over_pairs(fine, result.aggregates, find_pairs(fine, result.aggregates));

  Array<Index> group_of(halved.size(), unpaired);
  result.coarse = sum_over_pairs(halved, group_of, find_pairs(halved, group_of));
  for_each_index(fine.size(), [&](Index i) {
    if (result.aggregates[i] != invalid_index)
      result.aggregates[i] = group_of[result.aggregates[i]];
  });
  return result;
}

} // namespace eave
