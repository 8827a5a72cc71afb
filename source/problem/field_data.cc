#include "problem/field_data.h"

#include <eave/base/errors.h>
#include <eave/problem/expression.h>

#include "base/words.h"
#include "mesh/cell_locator.h"
#include "problem/formula/formula.h"
#include "problem/formula/syntax.h"

#include <mutex>

namespace eave {
namespace {

/// Is built when a formula first needs it, which most never do.
class LazyLocator {
public:
  explicit LazyLocator(const MeshView &of_mesh) : mesh(of_mesh) {}

  const CellLocator &get() {
    std::call_once(is_built, [this] { locator.emplace(mesh); });
    return locator.value();
  }

private:
  const MeshView mesh;
  std::once_flag is_built;
  std::optional<CellLocator> locator;
};

std::string name_in_formulas(std::string_view name, const Lookups &lookups) {
  std::string word;
  for (; !name.empty(); name.remove_prefix(first_character(name).size()))
    word += is_identifier((word.empty() ? "" : "_") + std::string(1, name[0])) ? name[0] : '_';
  const bool is_taken = lists_name(own_names, word) || lower_case(word) == "pi" ||
                        lists_name(function_names(), word) || lookups.tables.count(word) > 0;
  return is_taken ? "mesh_" + word : word;
}

Interval range_of_array(const std::vector<double> &values) {
  if (!std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); }))
    return {-HUGE_VAL, HUGE_VAL};
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return {*low, *high};
}

/// Differences from one corner keep a constant, and a corner without a weight is not read.
double interpolated(const Probe<3> &probe, const std::vector<double> &values) {
  const double base =
      values[probe.vertices[std::max_element(probe.weights.begin(), probe.weights.end()) -
                            probe.weights.begin()]];
  double change = 0;
  for (unsigned int k = 0; k < probe.weights.size(); ++k)
    change += probe.weights[k] > 0 ? probe.weights[k] * (values[probe.vertices[k]] - base) : 0;
  return base + change;
}

SpatialArray as_function(const std::vector<double> &values, bool is_by_cells,
                         unsigned int dimension, const std::shared_ptr<LazyLocator> &locator) {
  const auto at = [&values, is_by_cells, dimension, locator](const double *coordinates) {
    const SpacePoint point(coordinates[0], coordinates[1], dimension == 3 ? coordinates[2] : 0);
    if (is_by_cells) {
      const Index cell = locator->get().cell_for(point);
      return cell != invalid_index ? values[cell] : std::nan("");
    }
    const std::optional<Probe<3>> probe = locator->get().probe_at(point);
    return probe ? interpolated(*probe, values) : std::nan("");
  };
  return {at, range_of_array(values), is_by_cells};
}

std::shared_ptr<Lookups> with_tables(const std::map<std::string, DataTable> &tables) {
  for (const auto &entry : tables)
    require_table_name(entry.first);
  const std::string of_head =
      "A formula cannot use the head of its own run. That of an earlier result in Mesh/File is "
      "mesh_head.";
  return std::make_shared<Lookups>(Lookups{tables, {}, {{"head", of_head}}, {}});
}

} // namespace

void require_table_name(const std::string &name) {
  require_constant_name(name, own_names, "table");
}

template <int dim>
void add_arrays(const Mesh<dim> &mesh, Lookups &lookups) {
  const auto locator = std::make_shared<LazyLocator>(MeshView(mesh));
  std::map<std::string, std::string> origins;
  for (const bool is_by_cells : {false, true})
    for (const DataArray &array : is_by_cells ? mesh.cell_arrays() : mesh.point_arrays()) {
      const std::string name = name_in_formulas(array.name, lookups),
                        origin = (is_by_cells ? "the cell array " : "the point array ") +
                                 in_quotes(array.name);
      if (const auto [first, is_new] = origins.emplace(name, origin); !is_new)
        lookups.refusals[name] = join({in_quotes(name), "could be", first->second, "or", origin,
                                       "of the mesh. Rename one of them."},
                                      " ");
      else if (array.n_components != 1)
        lookups.refusals[name] = join(
            {in_quotes(name), "is", origin + ", which has",
             counted(array.n_components, "component") + ". A formula takes only scalar arrays."},
            " ");
      else
        lookups.arrays.emplace(name, as_function(array.values, is_by_cells, dim, locator));
    }
}

FieldData::FieldData(const std::map<std::string, DataTable> &tables)
    : shared(with_tables(tables)) {}

template <int dim>
FieldData::FieldData(const Mesh<dim> &mesh, const std::map<std::string, DataTable> &tables) {
  std::shared_ptr<Lookups> lookups = with_tables(tables);
  add_arrays(mesh, *lookups);
  shared = std::move(lookups);
}

template void add_arrays(const Mesh<2> &, Lookups &);
template void add_arrays(const Mesh<3> &, Lookups &);
template FieldData::FieldData(const Mesh<2> &, const std::map<std::string, DataTable> &);
template FieldData::FieldData(const Mesh<3> &, const std::map<std::string, DataTable> &);

} // namespace eave
