#include "solvers/projection.h"

#include "base/parallel.h"
#include "solvers/flow/even_flows.h"

namespace eave {
namespace {

/// One round suffices on one rank. On several, remainders gather where the ranks' trees end, and
/// each further round takes `later_reduction` of them, which soon passes round-off.
constexpr unsigned int max_rounds = 4;
constexpr double later_reduction = 1e-7;
/// A mismatch at the boundary below this share of one volume's flows is not worth a word.
constexpr double boundary_noise = 1e-3;
/// Defects below this share may all go along the tree: even their sum disturbs no flow.
constexpr double routable_part = 1e-9;
/// What the Poisson solve leaves depends on the solver, and so on the number of ranks. Below this
/// share of the flows, it stays out of sight.
constexpr double remaining_defect = 1e-12;
/// An iterative solve cannot reduce a residual by more than the first, and costs as much for the
/// second as for less.
constexpr double best_reduction = 1e-10, worst_reduction = 1e-2;
/// A link whose face is narrower than this share of its edge carries no remainder, which would be
/// large beside its own flow.
constexpr double narrowest_route = 1e-6;

} // namespace

Projection::Defects Projection::apply(Flows &flows, bool must_keep_wells) {
  const Communicator &communicator = volumes.communicator();
  if (components.empty())
    components = volumes.components();

  const auto total = [&](const Values &values) {
    return communicator.sum(sum_over(values.size(), [&](Index i) { return std::abs(values[i]); }));
  };
  const double usual_flow = total(flows.along_links) / volumes.partition.n_global();
  Defects defects;
  defects.at_boundary =
      even_out_flows(volumes, components, boundary_noise * usual_flow, must_keep_wells, flows);
  for (unsigned int round = 0; round < max_rounds; ++round) {
    Divergence divergence(volumes.graph, flows);
    // The rows of Dirichlet volumes are not used, so they may keep what was routed to them.
    const auto is_off = [&](Index i) {
      return std::abs(divergence.net[i]) > balanced_part * divergence.size[i] &&
             (round == 0 || volumes.fixed[i] == 0);
    };
    if (!volumes.partition.first_where(is_off))
      break;
    const double defect = divergence.overall(communicator);
    defects.in_volumes = std::max(defects.in_volumes, defect);
    if (round > 0 || !divergence.is_below(communicator, routable_part)) {
      const double first_reduction =
          std::clamp(remaining_defect / defect, best_reduction, worst_reduction);
      subtract_gradient(divergence.net, round > 0 ? later_reduction : first_reduction, flows);
      divergence = Divergence(volumes.graph, flows);
    }
    route_remainders(divergence, flows);
  }
  return defects;
}

void Projection::subtract_gradient(const Values &net, double reduction, Flows &flows) {
  const Graph &graph = volumes.graph;
  const Partition &partition = volumes.partition;
  if (!solver) {
    pinned.resize(partition.n_local());
    for (Index i = 0; i < partition.n_local(); ++i)
      pinned[i] = components[partition.global(i)] == partition.global(i) ? 1 : 0;
    laplacian = {&graph, graph.weights, Array<double>(graph.n_links(), 0.),
                 Values(graph.n_rows(), 0.)};
    solver = std::make_unique<LinearSolver>(laplacian, pinned, SolverOptions());
  }

  const Values zero(partition.n_local(), 0.);
  Values pressure(partition.n_local());
  solver->correct(net, zero, pressure, reduction);
  partition.update_ghosts(pressure);
  for_each_index(graph.n_rows(), [&](Index i) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      flows.along_links[link] +=
          graph.weights[link] * (pressure[graph.neighbors[link]] - pressure[i]);
  });
}

// An iterative solve balances the flows only relative to the largest of them, while the maximum
// principle needs each volume balanced relative to its own. Passing each remainder along a spanning
// tree does that exactly. The root keeps the sum of all rounding errors, so it is a volume whose
// row is not used, or else the one with the largest flows.
void Projection::route_remainders(Divergence &divergence, Flows &flows) const {
  struct Branch {
    Index volume, parent;
    /// In the parent's row.
    Index link;
  };
  const Graph &graph = volumes.graph;
  const Index n = graph.n_rows();
  std::vector<bool> is_reached(n);
  std::vector<Branch> tree;
  tree.reserve(n);
  const auto grow_from = [&](Index root) {
    tree.assign(1, {root, invalid_index, invalid_index});
    is_reached[root] = true;
    for (std::size_t k = 0; k < tree.size(); ++k) {
      const Index i = tree[k].volume;
      const double least_weight = narrowest_route * volumes.unit_weight(i);
      for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
        if (const Index j = graph.neighbors[link];
            j < n && !is_reached[j] && graph.weights[link] > least_weight) {
          is_reached[j] = true;
          tree.push_back({j, i, link});
        }
    }
  };
  const auto pass_to_root = [&] {
    for (std::size_t k = tree.size(); k-- > 1;) {
      const auto [i, parent, link] = tree[k];
      flows.along_links[graph.reverse(parent, link)] -= divergence.net[i];
      flows.along_links[link] += divergence.net[i];
      divergence.net[parent] += divergence.net[i];
    }
  };

  for (Index root = 0; root < n; ++root)
    if (volumes.fixed[root] != 0 && !is_reached[root]) {
      grow_from(root);
      pass_to_root();
    }
  const auto has_less_flow = [&](const Branch &a, const Branch &b) {
    return divergence.size[a.volume] < divergence.size[b.volume];
  };
  for (Index start = 0; start < n; ++start)
    if (!is_reached[start]) {
      grow_from(start);
      const Index root = std::max_element(tree.begin(), tree.end(), has_less_flow)->volume;
      for (const Branch &branch : tree)
        is_reached[branch.volume] = false;
      grow_from(root);
      pass_to_root();
    }
}

} // namespace eave
