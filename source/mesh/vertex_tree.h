#pragma once

#include <eave/base/types.h>

#include <deal.II/base/point.h>

#include <algorithm>
#include <vector>

namespace eave::repair {

/// A k-d tree that finds the vertices near a segment. It prunes by the segment's line as well as
/// by its box, since the box of a long slanted edge may hold most of the vertices.
class VertexTree {
public:
  VertexTree(const std::vector<dealii::Point<2>> &points, const std::vector<Index> &vertices)
      : boxes(4 * vertices.size() / leaf_size + 2) {
    for (const Index vertex : vertices)
      entries.push_back({points[vertex], vertex});
    build(1, 0, entries.size());
  }

  /// Calls `visit(vertex)` for all vertices within `radius` of the segment ab, and for a few more.
  template <typename Visit>
  void near(const dealii::Point<2> &a, const dealii::Point<2> &b, double radius,
            const Visit &visit) const {
    descend(1, 0, entries.size(), {a, b, radius, radius * a.distance(b)}, visit);
  }

private:
  static constexpr std::size_t leaf_size = 8;

  struct Entry {
    dealii::Point<2> point;
    Index vertex;
  };
  struct Box {
    dealii::Point<2> low;
    dealii::Point<2> high;
  };
  struct Query {
    dealii::Point<2> a;
    dealii::Point<2> b;
    double radius;
    double radius_times_length;

    bool misses(const dealii::Point<2> &low, const dealii::Point<2> &high) const {
      for (unsigned int d = 0; d < 2; ++d)
        if (low[d] - std::max(a[d], b[d]) > radius || std::min(a[d], b[d]) - high[d] > radius)
          return true;
      const auto [x0, x1] =
          std::minmax({(a[1] - b[1]) * (low[0] - a[0]), (a[1] - b[1]) * (high[0] - a[0])});
      const auto [y0, y1] =
          std::minmax({(b[0] - a[0]) * (low[1] - a[1]), (b[0] - a[0]) * (high[1] - a[1])});
      return x0 + y0 > radius_times_length || x1 + y1 < -radius_times_length;
    }
  };

  void build(std::size_t node, std::size_t begin, std::size_t end) {
    auto &[low, high] = boxes[node];
    low = high = entries[begin].point;
    for (std::size_t k = begin; k < end; ++k)
      for (unsigned int d = 0; d < 2; ++d) {
        low[d] = std::min(low[d], entries[k].point[d]);
        high[d] = std::max(high[d], entries[k].point[d]);
      }
    if (end - begin <= leaf_size)
      return;
    const unsigned int axis = high[0] - low[0] < high[1] - low[1] ? 1 : 0;
    const std::size_t middle = (begin + end) / 2;
    std::nth_element(entries.begin() + begin, entries.begin() + middle, entries.begin() + end,
                     [&](const Entry &p, const Entry &q) { return p.point[axis] < q.point[axis]; });
    build(2 * node, begin, middle);
    build(2 * node + 1, middle, end);
  }

  template <typename Visit>
  void descend(std::size_t node, std::size_t begin, std::size_t end, const Query &query,
               const Visit &visit) const {
    if (query.misses(boxes[node].low, boxes[node].high))
      return;
    if (end - begin > leaf_size) {
      descend(2 * node, begin, (begin + end) / 2, query, visit);
      descend(2 * node + 1, (begin + end) / 2, end, query, visit);
      return;
    }
    for (std::size_t k = begin; k < end; ++k)
      if (!query.misses(entries[k].point, entries[k].point))
        visit(entries[k].vertex);
  }

  std::vector<Entry> entries;
  std::vector<Box> boxes;
};

} // namespace eave::repair
