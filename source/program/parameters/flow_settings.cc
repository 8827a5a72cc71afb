#include "program/parameters/flow_settings.h"

#include "base/words.h"
#include "program/parameters/settings.h"

namespace eave {
namespace {

ModflowFiles read_modflow_files(const Section &section, const Section &mesh) {
  const auto file_of = [](const Section &holder, const std::string &key) {
    return resolve_file(holder, key, holder.text(key));
  };
  if (mesh.text("File").empty())
    section.fail("MODFLOW budget",
                 "It needs the grid of its model. Set Mesh/File to the .grb file.");
  return {section.text("MODFLOW grid").empty() ? file_of(mesh, "File")
                                               : file_of(section, "MODFLOW grid"),
          file_of(section, "MODFLOW budget")};
}

} // namespace

void declare_flow(Section &section) {
  section.describe(
      "Groundwater flow, which then makes the velocity: `Velocity = -Conductivity grad head` and "
      "`Specific storage dhead/dt + div Velocity = Recharge` plus the wells.");
  section.declare(
      "Conductivity", "",
      "When it is given, the flow is solved. It takes the forms of `Equation/Diffusion`.");
  section.declare("Recharge", "0",
                  "Water per volume and time. It has no matter but what `Source` gives it.");
  section.declare("Specific storage", "0", "With 0, the head is in balance at each instant.");
  section.declare("Initial head", "0", "The head at `Time/Start`, where there is storage.");
  section.declare("MODFLOW budget", "",
                  "In place of those: the `.cbc` file of the MODFLOW 6 model whose `.grb` is "
                  "`Mesh/File`. Each of its "
                  "packages is a `Well`.");
  section.declare("MODFLOW grid", "", "That `.grb`, if `Mesh/File` is an earlier result on it.");
}

void declare_well(Section &section) {
  section.describe(
      "Any number of these, each with a one-word NAME. One that is named after a package of the "
      "MODFLOW "
      "budget, or its type, takes only a `Value`.");
  section.declare("Position", "",
                  "A point, `x, y` or `x, y, z`; or the two ends of a screen, with `;` between.");
  section.declare("Rate", "0", "Water in a unit of time. Positive injects, negative pumps.");
  section.declare("Value", "0", "u of the injected water. Pumped water takes what is there.");
  section.declare("Supply", "0",
                  "Matter in a unit of time that comes with no water: a point source.");
}

template <int dim>
std::optional<Flow<dim>> read_flow(const Section &section, const CoefficientReader<dim> &formulas,
                                   const Section &mesh) {
  const bool is_solved = !section.text("Conductivity").empty(),
             is_read = !section.text("MODFLOW budget").empty();
  if (is_solved && is_read)
    section.fail("MODFLOW budget", "Flow/Conductivity is set too. Keep one of the two.");
  if (!is_read && !section.text("MODFLOW grid").empty())
    section.fail("MODFLOW grid", "It serves only Flow/MODFLOW budget, which is empty.");
  Flow<dim> flow;
  for (const auto &[key, member] : {std::pair("Recharge", &flow.recharge),
                                    std::pair("Specific storage", &flow.specific_storage),
                                    std::pair("Initial head", &flow.initial_head)}) {
    *member = formulas.scalar(key);
    if (!is_solved && member->constant() != 0.)
      section.fail(key, is_read
                            ? "It cannot change the flows of a MODFLOW budget. Remove it."
                            : "It needs a flow to be solved. Set Flow/Conductivity, or remove it.");
  }
  if (is_read)
    flow.modflow = read_modflow_files(section, mesh);
  else if (!is_solved)
    return std::nullopt;
  else if (flow.conductivity_tensor = formulas.tensor("Conductivity"); !flow.conductivity_tensor)
    flow.conductivity = formulas.scalar("Conductivity");
  return flow;
}

template <int dim>
Well<dim> read_well(const Section &section, const CoefficientReader<dim> &formulas,
                    std::vector<std::string> &warnings) {
  Well<dim> well = {section.name, formulas.position(), formulas.scalar("Rate"),
                    formulas.scalar("Value"), formulas.scalar("Supply")};
  if (const std::optional<double> &rate = well.rate.constant();
      !well.position.empty() && rate && *rate <= 0 && well.value.constant() != 0.)
    warnings.push_back(section.about("Value",
                                     "It has no effect, since the well injects no water. For a "
                                     "source without water, set Supply."));
  return well;
}

template std::optional<Flow<2>> read_flow(const Section &, const CoefficientReader<2> &,
                                          const Section &);
template std::optional<Flow<3>> read_flow(const Section &, const CoefficientReader<3> &,
                                          const Section &);
template Well<2> read_well(const Section &, const CoefficientReader<2> &,
                           std::vector<std::string> &);
template Well<3> read_well(const Section &, const CoefficientReader<3> &,
                           std::vector<std::string> &);

} // namespace eave
