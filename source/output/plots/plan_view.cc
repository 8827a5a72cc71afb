#include "base/parallel.h"
#include "base/words.h"
#include "output/plots/colour_scale.h"
#include "output/plots/mesh_marks.h"
#include "output/plots/pictures.h"

namespace eave {
namespace {

/// Edges are drawn if cells are this many pixels wide. Over a solution they would darken the
/// finest cells, which is where it matters most, so there the mean cell decides.
constexpr double least_cell_under_solution = 12;
/// To scale, a thinner domain would be a strip of some fifty pixels, with no room for its ticks.
constexpr double max_aspect_to_scale = 12;

/// A mesh seen from above, to scale unless it is too thin for that.
class PlanView {
public:
  explicit PlanView(const Mesh<2> &mesh) : box(mesh.bounding_box()) {
    const dealii::Tensor<1, 2> sides = box.second - box.first;
    double aspect = sides[0] / sides[1];
    if (aspect > max_aspect_to_scale || aspect < 1 / max_aspect_to_scale) {
      const double drawn = aspect > 1 ? 4 : 0.5;
      notes.emplace_back(std::string("Not to scale: ") + (aspect > 1 ? "y" : "x") +
                             " is stretched " +
                             number(std::max(aspect / drawn, drawn / aspect), 3) + " times",
                         ink_colour);
      aspect = drawn;
    }
    const double tallest = aspect < 0.6 ? 680 : 560;
    width = static_cast<int>(std::min(800., tallest * aspect));
    height = static_cast<int>(std::lround(width / aspect));
  }

  /// From 0 to 1 across the frame.
  double share(const dealii::Point<2> &point, unsigned int d) const {
    return (point[d] - box.first[d]) / (box.second[d] - box.first[d]);
  }

  template <typename Value>
  std::vector<Projected> project(const Mesh<2> &mesh, const Value &value_at) const {
    std::vector<Projected> vertices(mesh.n_vertices());
    for_each_index(mesh.n_vertices(), [&](Index i) {
      vertices[i] = {static_cast<float>(width * share(mesh.vertex(i), 0)),
                     static_cast<float>(height * share(mesh.vertex(i), 1)), 0, value_at(i)};
    });
    return vertices;
  }

  Figure figure(const std::string &title, double right, double overhang, Notes more_notes) const {
    const std::vector<Tick> x_ticks = Axis(box.first[0], box.second[0]).ticks_in_row(width);
    const std::vector<Tick> y_ticks =
        Axis(box.first[1], box.second[1]).ticks(std::min(8, height / 36));
    more_notes.insert(more_notes.end(), notes.begin(), notes.end());
    Figure result(width, height,
                  {label_width(y_ticks) + 48, std::max(right, label_width(x_ticks) / 2 + 16),
                   std::max(62., overhang + 16), (title.empty() ? 30 : 20) + overhang},
                  title, more_notes);
    result.add_axes(x_ticks, y_ticks, "x", "y");
    return result;
  }

  int width;
  int height;

private:
  std::pair<dealii::Point<2>, dealii::Point<2>> box;
  Notes notes;
};

void add_marks(Figure &figure, const PlanView &view, const decltype(PictureOptions::marks) &marks) {
  constexpr std::size_t most_names = 12;
  constexpr double gap = 12;
  std::string rows;
  for (const auto &[name, point] : marks) {
    const Pixel at = {view.share(point, 0), view.share(point, 1)};
    rows += number(at[0]) + " " + number(at[1]) + "\n";
    const bool is_right = at[0] > 0.5;
    if (marks.size() <= most_names)
      figure.add_text(name,
                      {at[0] * view.width + (is_right ? -gap : gap),
                       at[1] * view.height + (at[1] > 0.9 ? -gap : gap)},
                      is_right ? "right boxed" : "left boxed");
  }
  if (rows.empty())
    return;
  figure.add_command("set style textbox opaque noborder");
  figure.add_data(rows,
                  "with points pointtype 7 pointsize 1.3 linecolor " + gnuplot_colour(0xffffff));
  figure.add_data(rows,
                  "with points pointtype 7 pointsize 0.7 linecolor " + gnuplot_colour(ink_colour));
}

} // namespace

void draw_solution(const std::filesystem::path &file, const Mesh<2> &mesh,
                   const dealii::Vector<double> &values, const PictureOptions &options) {
  const ColourScale scale(mesh, values, options);
  const PlanView view(mesh);
  const auto vertices = view.project(mesh, [&](Index i) { return scale.place(values[i]); });
  const Canvas canvas(view.width, view.height, mesh, vertices);
  Image image = canvas.image({[&](float place) { return scale.colour(place); },
                              {},
                              canvas.mean_cell_size() >= least_cell_under_solution ? 0.4 : 0});
  scale.mark_overshoot(image, canvas, vertices);

  const double bar_height = std::max(view.height, 140);
  Figure figure =
      view.figure(options.title, scale.bar_width(), (bar_height - view.height) / 2, scale.notes());
  figure.add_image(image);
  add_marks(figure, view, options.marks);
  scale.add_bar(figure, std::round((view.height - bar_height) / 2), bar_height);
  figure.write(file);
}

void draw_mesh(const std::filesystem::path &file, const Mesh<2> &mesh,
               const std::vector<OffendingEdge<2>> &edges, const std::string &title) {
  const PlanView view(mesh);
  const Canvas canvas(view.width, view.height, mesh, view.project(mesh, [](Index) { return 0.F; }));
  const MeshMarks marks(canvas, edges, [&](const dealii::Point<2> &point) {
    return Pixel{view.share(point, 0), view.share(point, 1)};
  });
  Figure figure = view.figure(title, 30, 0, marks.notes());
  figure.add_image(canvas.image(marks.style()));
  marks.add_to(figure);
  figure.write(file);
}

} // namespace eave
