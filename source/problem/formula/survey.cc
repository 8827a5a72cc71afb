#include "problem/formula/survey.h"

namespace eave {
namespace {

using Kind = Formula::Kind;
using Node = Formula::Node;

constexpr double unit_round_off = std::numeric_limits<double>::epsilon();
/// A level counts as straight if it departs from a linear function by less than this share of its
/// spread. The area of a disc is then right to a thousandth, and the volume of a ball to a few. On
/// a segment, cuts are cheap, and fall within 1e-10 of its length.
constexpr double straight_in_tetrahedron = 3e-2, straight_in_triangle = 1e-2,
                 straight_in_segment = 1e-5;
/// A curved level does not reach 0 between samples that are so many departures away from it.
constexpr double safe_departures = 8;
/// A jump that meets a segment at a smaller slope may be meant to run along it.
constexpr double parallel_slope = 0.05;
/// A point this share of the way from a segment to its side lies in the cell on that side.
constexpr double step_into_cell = 1e-3;
/// The estimate of the round-off is no strict bound.
constexpr double noise_factor = 4;

/// An operation's values, at the samples and then at Simplex::side.
using SampleRow = std::array<double, Simplex::max_samples + 1>;

struct Finding {
  SampleRow values;
  Interval range;
  double roughness;
  /// An estimate of the round-off in the values, that of the coordinates included.
  double noise;
  unsigned int open_switch;
  /// Of an open switch that can be cut.
  bool has_level;
  SampleRow level;
};

/// Goes through the operations of a formula, each after its operands.
class Surveyor {
public:
  /// Without a simplex, the one sample is the middle of the box.
  Surveyor(const SpaceTime &lower, const SpaceTime &upper, const Simplex *of_simplex,
           unsigned int settled)
      : box{lower, upper},
        simplex(of_simplex),
        n_samples(simplex != nullptr ? simplex->n_samples() : 1),
        n_points(n_samples + (simplex != nullptr && simplex->side ? 1 : 0)),
        n_settled(settled) {
    for (unsigned int k = 0; k < n_samples; ++k)
      points[k] = simplex != nullptr ? simplex->sample(k) : (lower + upper) / 2;
    if (n_points > n_samples)
      points[n_samples] = *simplex->side;
  }

  Survey run(const Formula &formula) {
    thread_local std::vector<Finding> storage;
    storage.resize(std::max(storage.size(), formula.operations().size()));
    found = storage.data();
    for (index = 0; index < formula.operations().size(); ++index)
      take(formula.operations()[index], found[index]);

    const Finding &root = found[index - 1];
    Survey result{root.range, root.roughness, root.open_switch};
    std::copy_n(root.values.begin(), n_samples, result.values.begin());
    if (result.is_open() && found[root.open_switch].has_level)
      std::copy_n(found[root.open_switch].level.begin(), n_samples, result.level.emplace().begin());
    return result;
  }

private:
  template <typename Value>
  void fill(Finding &out, const Value &value) const {
    for (unsigned int k = 0; k < n_points; ++k)
      out.values[k] = value(k);
  }

  static void inherit(Finding &out, const Finding &operand) {
    out.roughness = std::max(out.roughness, operand.roughness);
    out.open_switch = std::min(out.open_switch, operand.open_switch);
  }

  void set_constant(Finding &out, double value) const {
    fill(out, [&](unsigned int) { return value; });
    out.range = Interval::between(value, value);
    out.noise = 0;
  }

  /// The noise grows by the mean slope.
  static void set_image(Finding &out, const IntervalImage &image, const Finding &argument) {
    out.range = image.range;
    out.roughness = std::max(out.roughness, image.roughness);
    const double slope = image.range.width() / argument.range.width();
    out.noise = std::isfinite(slope) ? slope * argument.noise : 0;
  }

  static void follow(Finding &out, const Finding &branch) {
    out.values = branch.values;
    out.range = branch.range;
    out.noise = branch.noise;
    inherit(out, branch);
  }

  void take(const Node &node, Finding &out) {
    out.roughness = out.noise = 0;
    out.open_switch = Survey::no_switch;
    out.has_level = false;
    if (node.kind == Kind::number)
      return set_constant(out, node.number);
    if (node.kind == Kind::variable) {
      fill(out, [&](unsigned int k) { return points[k][node.a]; });
      out.range = {box[0][node.a], box[1][node.a]};
    } else if (node.kind == Kind::array) {
      read(*node.array, out);
    } else if (node.kind == Kind::table) {
      look_up(*node.table, found[node.a], out);
    } else if (node.kind == Kind::choice) {
      choose(found[node.a], found[node.b], found[node.c], out);
    } else if (node.kind == Kind::unary) {
      apply(node, found[node.a], out);
    } else {
      combine(node, found[node.a], found[node.b], out);
    }
    if (std::isfinite(out.range.farthest()))
      out.noise += unit_round_off * out.range.farthest();
    // Whatever happens in its operands, a constant is smooth.
    if (out.range.is_point()) {
      out.roughness = 0;
      out.open_switch = Survey::no_switch;
    }
  }

  /// The point at which a switch shows its branch in all the region, if `level` keeps its sign.
  /// Otherwise the switch is open. `out` has inherited from the operands of the level.
  std::optional<unsigned int> decide(const SampleRow &level, const Interval &range, double noise,
                                     Finding &out, bool is_kink = false) const {
    const unsigned int centre = n_samples - 1;
    const bool touches = range.low == 0 || range.high == 0;
    if (n_points == n_samples && (range.nearest() > 0 || range.is_point() || (is_kink && touches)))
      return centre;
    if (simplex == nullptr || out.open_switch != Survey::no_switch ||
        out.roughness > resolved_roughness)
      return range.nearest() > 0 || index < n_settled ? std::optional(centre) : open(out);

    double departure = 0;
    Interval seen = {level[0], level[0]};
    for (unsigned int k = 1; k < n_samples; ++k) {
      departure = std::max(departure, std::abs(level[k] - simplex->interpolate(level, k)));
      seen = hull(seen, Interval::between(level[k], level[k]));
    }
    noise *= noise_factor;
    if (n_points > n_samples && runs_along(seen, std::abs(level[n_samples]), noise))
      return n_samples;
    if (range.nearest() > 0 || index < n_settled || seen.nearest() > safe_departures * departure)
      return centre;
    const double straight = simplex->n_corners == 2   ? straight_in_segment
                            : simplex->n_corners == 3 ? straight_in_triangle
                                                      : straight_in_tetrahedron;
    if (!(departure <= straight * seen.width() + noise) || !std::isfinite(seen.width()))
      return open(out);
    if (std::min(-seen.low, seen.high) <= departure + noise)
      return centre;
    out.has_level = true;
    out.level = level;
    return open(out);
  }

  /// Whether a level is 0 all along the segment. A short piece is near a jump that crosses it, too.
  bool runs_along(const Interval &seen, double at_side, double noise) const {
    const double slope_across = at_side / points[n_samples].distance(points[n_samples - 1]);
    return seen.farthest() <= std::max(noise, snap_share * at_side) &&
           seen.width() <= noise + parallel_slope * slope_across * points[0].distance(points[1]);
  }

  std::optional<unsigned int> open(Finding &out) const {
    out.open_switch = std::min(out.open_switch, index);
    return std::nullopt;
  }

  std::optional<unsigned int> decide_order(const Finding &a, const Finding &b, Finding &out,
                                           bool is_kink = false) const {
    SampleRow level;
    for (unsigned int k = 0; k < n_points; ++k)
      level[k] = a.values[k] - b.values[k];
    return decide(level, a.range - b.range, a.noise + b.noise, out, is_kink);
  }

  /// Which values an operand may have as a condition of `is_true`.
  template <typename IsTrue>
  static Interval truth(const Interval &range, const IsTrue &is_true) {
    const Interval ends = Interval::between(is_true(range.low), is_true(range.high));
    return range.nearest() == 0 ? hull(ends, {0, 0}) : ends;
  }

  /// A simplex is taken to lie within one cell, where an array is constant or all but linear.
  void read(const SpatialArray &array, Finding &out) const {
    if (simplex == nullptr) {
      fill(out, [&](unsigned int) { return array.range.low; });
      out.range = array.range;
      if (array.is_by_cells)
        open(out);
    } else if (array.is_by_cells) {
      const SpaceTime &centre = points[n_samples - 1];
      const SpaceTime inside = centre + step_into_cell * (points[n_points - 1] - centre);
      set_constant(out, array.at(&inside[0]));
    } else {
      fill(out, [&](unsigned int k) { return array.at(&points[k][0]); });
      const auto [low, high] =
          std::minmax_element(out.values.begin(), out.values.begin() + n_samples);
      out.range = Interval::between(*low, *high);
    }
  }

  /// A table switches at each row. One at an end of the range matters only to a box, and to a
  /// segment that may run along it.
  void look_up(const DataTable &table, const Finding &a, Finding &out) const {
    const std::vector<double> &rows = table.arguments(), &values = table.values();
    const auto n_rows_to = [&](double argument, bool with_it) -> std::size_t {
      return (with_it ? std::upper_bound(rows.begin(), rows.end(), argument)
                      : std::lower_bound(rows.begin(), rows.end(), argument)) -
             rows.begin();
    };
    const bool is_closed = simplex == nullptr || n_points > n_samples;
    const std::size_t first = n_rows_to(a.range.low, !is_closed),
                      last = n_rows_to(a.range.high, is_closed);
    inherit(out, a);
    fill(out, [&](unsigned int k) { return table(a.values[k]); });
    Interval range = Interval::between(table(a.range.low), table(a.range.high));
    for (std::size_t row = first; row < last; ++row)
      range = hull(range, {values[row], values[row]});
    set_image(out, {range, 0}, a);
    if (last > first + 1) {
      open(out);
      return;
    }

    std::size_t n_before = first;
    if (last == first + 1) {
      SampleRow level;
      for (unsigned int k = 0; k < n_points; ++k)
        level[k] = a.values[k] - rows[first];
      const auto at = decide(level, a.range - Interval{rows[first], rows[first]}, a.noise, out);
      if (!at)
        return;
      n_before += level[*at] < 0 ? 0 : 1;
    }
    if ((table.interpolation() == Interpolation::step || n_before % rows.size() == 0) &&
        !std::isnan(a.values[n_samples - 1]))
      set_constant(out, values[std::max<std::size_t>(n_before, 1) - 1]);
  }

  void choose(const Finding &condition, const Finding &yes, const Finding &no, Finding &out) const {
    const Interval holds = truth(condition.range, [](double x) { return x != 0; });
    if (holds.is_point())
      return follow(out, holds.low != 0 ? yes : no);
    fill(out, [&](unsigned int k) {
      const double x = condition.values[k];
      return std::isnan(x) ? x : (x != 0 ? yes : no).values[k];
    });
    out.range = hull(yes.range, no.range);
    inherit(out, condition);
    open(out);
  }

  void apply(const Node &node, const Finding &a, Finding &out) const {
    inherit(out, a);
    fill(out, [&](unsigned int k) { return node.unary(a.values[k]); });
    if (node.shape < Shape::absolute)
      return set_image(out, image_of(node.shape, node.unary, a.range), a);
    if (node.shape != Shape::absolute)
      return climb(node, a, out);
    out.range = {a.range.nearest(), a.range.farthest()};
    out.noise = a.noise;
    if (const auto at = decide(a.values, a.range, a.noise, out, true))
      fill(out,
           [&, sign = a.values[*at] < 0 ? -1 : 1](unsigned int k) { return sign * a.values[k]; });
  }

  /// For a staircase. It is decided, or cut, at the step nearest to the middle of its argument.
  void climb(const Node &node, const Finding &a, Finding &out) const {
    const double middle = a.values[n_samples - 1];
    const double step = node.shape == Shape::sign          ? 0
                        : node.shape == Shape::whole_steps ? std::round(middle)
                        : node.shape == Shape::half_steps  ? std::floor(middle) + 0.5
                                                           : std::copysign(0.5, middle);
    const Interval offsets = a.range - Interval{step, step};
    out.range = node.shape == Shape::condition
                    ? truth(a.range, node.unary)
                    : Interval::between(node.unary(a.range.low), node.unary(a.range.high));
    if (a.range.is_point() && n_points == n_samples)
      return;
    // Steps are 1 apart. Sign has no other, and a condition none on the far side of this one.
    const bool meets_others = node.shape == Shape::condition
                                  ? (step > 0 ? -offsets.low : offsets.high) >= 1
                                  : node.shape != Shape::sign && offsets.farthest() >= 1;
    if (meets_others) {
      open(out);
      return;
    }
    SampleRow level;
    for (unsigned int k = 0; k < n_points; ++k)
      level[k] = a.values[k] - step;
    if (const auto at = decide(level, offsets, a.noise, out))
      set_constant(out, node.unary(*at == n_samples && level[*at] != 0
                                       ? step + std::copysign(0.5, level[*at])
                                       : a.values[*at]));
  }

  void combine(const Node &node, const Finding &a, const Finding &b, Finding &out) const {
    inherit(out, a);
    inherit(out, b);
    const auto by_product = [&](const Interval &factor, double noise_of_factor) {
      out.range = a.range * factor;
      out.noise = a.noise * factor.farthest() + noise_of_factor * a.range.farthest();
      if (!std::isfinite(out.noise))
        out.noise = 0;
    };
    switch (node.kind) {
      case Kind::add:
      case Kind::subtract: {
        const double sign = node.kind == Kind::add ? 1 : -1;
        fill(out, [&](unsigned int k) { return a.values[k] + sign * b.values[k]; });
        out.range = node.kind == Kind::add ? a.range + b.range : a.range - b.range;
        out.noise = a.noise + b.noise;
        return;
      }
      case Kind::multiply:
        fill(out, [&](unsigned int k) { return a.values[k] * b.values[k]; });
        return by_product(b.range, b.noise);
      case Kind::divide:
        fill(out, [&](unsigned int k) { return a.values[k] / b.values[k]; });
        set_image(out, reciprocal(b.range), b);
        return by_product(Interval(out.range), out.noise);
      case Kind::square:
        fill(out, [&](unsigned int k) { return a.values[k] * a.values[k]; });
        return set_image(out,
                         {{std::pow(a.range.nearest(), 2), std::pow(a.range.farthest(), 2)}, 0}, a);
      default:
        fill(out, [&](unsigned int k) { return node.binary(a.values[k], b.values[k]); });
        return call(node, a, b, out);
    }
  }

  void call(const Node &node, const Finding &a, const Finding &b, Finding &out) const {
    const auto at_corners = [&](const Interval &x, const Interval &y) {
      return hull(Interval::between(node.binary(x.low, y.low), node.binary(x.high, y.high)),
                  Interval::between(node.binary(x.low, y.high), node.binary(x.high, y.low)));
    };
    switch (node.shape) {
      case Shape::power:
        return set_image(out, power(a.range, b.range), a.range.is_point() ? b : a);
      case Shape::angle:
        return turn(a, b, at_corners(a.range, b.range), out);
      case Shape::extreme:
        out.range = at_corners(a.range, b.range);
        if (const auto at = decide_order(a, b, out, true)) {
          const bool is_first = node.binary(a.values[*at], b.values[*at]) == a.values[*at];
          out.roughness = 0;
          out.open_switch = Survey::no_switch;
          follow(out, is_first ? a : b);
        }
        return;
      case Shape::order:
        out.range = {0, 1};
        if (const auto at = decide_order(a, b, out))
          set_constant(out, double(out.values[*at]));
        return;
      case Shape::equality:
        // Smooth operands are equal on a line at most, unless they are so everywhere.
        out.range = {0, 1};
        if (const Interval gap = a.range - b.range;
            gap.nearest() > 0 || gap.is_point() ||
            (simplex != nullptr && out.open_switch == Survey::no_switch)) {
          const bool are_equal =
              std::equal(a.values.begin(), a.values.begin() + n_samples, b.values.begin());
          return set_constant(out, node.binary(0, are_equal ? 0 : 1));
        }
        open(out);
        return;
      case Shape::logic: {
        const auto is_true = [&](double x) { return node.binary(x, x); };
        out.range = at_corners(truth(a.range, is_true), truth(b.range, is_true));
        if (out.range.is_point())
          return set_constant(out, out.range.low);
        open(out);
        return;
      }
      default:
        out.range = a.range + b.range;
        out.noise = a.noise + b.noise;
    }
  }

  /// atan2(y, x) has a pole at the origin, and jumps where y changes its sign at x < 0.
  void turn(const Finding &y, const Finding &x, const Interval &corners, Finding &out) const {
    const double distance = std::hypot(x.range.nearest(), y.range.nearest());
    out.range = corners;
    if (x.range.low <= 0 && y.range.nearest() == 0) {
      out.range = {-dealii::numbers::PI, dealii::numbers::PI};
      if (const auto at = decide(y.values, y.range, y.noise, out))
        fill(out, [&](unsigned int k) {
          return std::atan2(std::copysign(y.values[k], y.values[*at]), x.values[k]);
        });
    }
    out.roughness = std::max(out.roughness, (x.range.width() + y.range.width()) / distance);
    out.noise = distance > 0 ? (x.noise + y.noise) / distance : 0;
  }

  const std::array<SpaceTime, 2> box;
  const Simplex *const simplex;
  const unsigned int n_samples, n_points, n_settled;
  std::array<SpaceTime, Simplex::max_samples + 1> points;
  Finding *found = nullptr;
  /// Of the operation at hand.
  unsigned int index = 0;
};

} // namespace

Survey survey(const Formula &formula, const SpaceTime &lower, const SpaceTime &upper) {
  return Surveyor(lower, upper, nullptr, 0).run(formula);
}

Survey survey(const Formula &formula, const Simplex &simplex, unsigned int n_settled) {
  SpaceTime lower = simplex.corners[0], upper = lower;
  for (unsigned int k = 1; k < simplex.n_corners; ++k)
    for (unsigned int d = 0; d < SpaceTime::dimension; ++d) {
      lower[d] = std::min(lower[d], simplex.corners[k][d]);
      upper[d] = std::max(upper[d], simplex.corners[k][d]);
    }
  return Surveyor(lower, upper, &simplex, n_settled).run(formula);
}

} // namespace eave
