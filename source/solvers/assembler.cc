#include "solvers/assembler.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/flow_sources.h"
#include "solvers/sharp/levelling.h"

namespace eave {
namespace {

/// Sampling and quadrature explain a mismatch between inflow and outflow of up to this share.
constexpr double plausible_mismatch = 0.05;
/// Values at vertices hold no fluxes, and can feign a source at a corner or a jump. Theirs are
/// taken for real only from this FlowSource::share.
constexpr double unmistakable_share = 0.25;
/// The flows of a Flow need no correction if they balance to this share. What they miss then stays
/// in the imbalance.
constexpr double closed_water = 1e-10;
/// A velocity has its own source within so many links of a well.
constexpr unsigned int rings_around_wells = 3;
/// If it has none, the flows change all the way to the boundary, by more than so many times the
/// rate.
constexpr double local_correction = 6;

bool are_equal(const Flows &a, const Flows &b) {
  const auto same = [](const BoundaryFlux &x, const BoundaryFlux &y) {
    return x.flow == y.flow && x.is_sealed == y.is_sealed;
  };
  return a.along_links == b.along_links && a.recharge == b.recharge && a.released == b.released &&
         std::equal(a.boundary.begin(), a.boundary.end(), b.boundary.begin(), same);
}

std::string describe(const ControlVolumes &volumes, const FlowSource &source) {
  return "The velocity has sources or sinks, the largest a " +
         std::string(source.rate > 0 ? "source" : "sink") + " of " +
         number(std::abs(source.rate), 3) + " at " + volumes.place_of(source.volume) + ". ";
}

/// A warning if a real stream passes sealed faces, or nothing.
std::string describe_opening(const ControlVolumes &volumes, const Flows &flows) {
  const BoundaryFlux *const piece = find_sealed_opening(volumes, flows);
  if (piece == nullptr)
    return {};
  return "The flow runs through Boundary " + volumes.sections[piece->section].name + ", most at " +
         volumes.place_of_face(piece->face) +
         ", but its flux of 0 seals it, so the flow was turned away. For an inlet or outlet, set "
         "its Type to open.";
}

/// The sizes of the rates of all wells.
double water_of_wells(const ControlVolumes &volumes, const Flows &flows) {
  double sum = 0;
  for (const BoundaryFlux &piece : flows.boundary)
    sum += volumes.is_of_well(piece) ? std::abs(piece.flow) : 0;
  return sum;
}

/// What the flows take from each owned volume: near the wells, and away from them.
std::array<Values, 2> divergence_by_distance(const ControlVolumes &volumes, const Flows &flows) {
  Values is_near(volumes.partition.n_local(), 0.);
  for_each_owned(volumes.partition, flows.boundary, [&](Index i, const BoundaryFlux &piece) {
    is_near[i] += volumes.is_of_well(piece) && volumes.type_of(piece) == BoundaryType::open ? 1 : 0;
  });
  volumes.partition.update_ghosts(is_near);
  for (unsigned int ring = 0; ring < rings_around_wells; ++ring)
    is_near = largest_around(volumes.graph, is_near);
  const Values net = Divergence(volumes.graph, flows).net;
  std::array<Values, 2> parts = {net, net};
  for_each_index(net.size(), [&](Index i) { parts[is_near[i] > 0 ? 1 : 0][i] = 0; });
  return parts;
}

} // namespace

void Assembler::close_water(Flows &flows) {
  const ControlVolumes &volumes = scheme.volumes;
  if (Divergence(volumes.graph, flows).overall(volumes.communicator()) > closed_water)
    projection.apply(flows, /*must_keep_wells=*/false);
}

std::string Assembler::fit_to_wells(const Moment &moment, Flows &flows) {
  const ControlVolumes &volumes = scheme.volumes;
  const DataTraits &traits = scheme.data.traits;
  if (traits.incompressible == Incompressible::no) {
    flows.has_divergence =
        !Divergence(volumes.graph, flows).is_below(volumes.communicator(), balanced_part);
    const Values near = divergence_by_distance(volumes, flows)[0];
    const double missed = volumes.communicator().sum(
        sum_over(near.size(), [&](Index i) { return std::abs(near[i]); }));
    if (const double share = missed / water_of_wells(volumes, flows);
        share > plausible_mismatch && traits.form == Form::conservative)
      moment.warnings.add(
          "flows at wells",
          "The edge flows around the wells miss their rates by " + number(100 * share, 3) +
              " %, so u may leave its range there. Set Equation/Incompressible to auto.");
    return {};
  }
  moment.warnings.add("opening", describe_opening(volumes, flows));
  for (BoundaryFlux &piece : flows.boundary)
    piece.flow = piece.is_sealed ? 0 : piece.flow;
  if (std::exchange(flows.has_divergence, false)) {
    auto [near, away] = divergence_by_distance(volumes, flows);
    flows.recharge = std::move(near);
    const std::optional<FlowSource> source = find_flow_source(volumes, flows);
    const bool is_kept =
        source && traits.incompressible == Incompressible::automatic &&
        (traits.velocity != DataTraits::Velocity::sampled || source->share > unmistakable_share);
    flows.recharge = is_kept ? std::move(away) : Values();
    if (source)
      moment.warnings.add(
          "flow source",
          describe(volumes, *source) + "They lie away from the wells, and were " +
              (is_kept
                   ? "kept as recharge. If they are errors, set Equation/Incompressible to true."
                   : "removed. If they are real, set Equation/Incompressible to false."));
  }

  const Array<double> before = flows.along_links;
  const Projection::Defects defects = projection.apply(flows);
  const double change = volumes.communicator().sum(sum_over(before.size(), [&](Index link) {
    return std::abs(flows.along_links[link] - before[link]) / 2;
  }));
  if (traits.has_dispersion && change > local_correction * water_of_wells(volumes, flows))
    moment.warnings.add(
        "velocity of wells",
        "The given velocity does not carry the water of the wells. The flows were corrected so "
        "that they do, but the dispersion follows the given velocity, and its direction sways "
        "the correction. Add the wells' field to the velocity, or let a Flow find it.");
  return "Incompressible (but for the wells): the edge flows were off by " +
         number(100 * defects.in_volumes, 2) + " %, and now carry just the wells' water.";
}

std::string Assembler::correct(const Moment &moment, Flows &flows) {
  const ControlVolumes &volumes = scheme.volumes;
  const DataTraits &traits = scheme.data.traits;
  if (scheme.data.water != nullptr) {
    close_water(flows);
    return {};
  }
  if (water_of_wells(volumes, flows) > 0)
    return fit_to_wells(moment, flows);
  const bool forced = traits.incompressible == Incompressible::yes;
  const bool wanted =
      forced || (traits.incompressible == Incompressible::automatic && scheme.method.guaranteed());
  const bool by_cells = traits.velocity == DataTraits::Velocity::by_cells;
  const bool sampled = by_cells || traits.velocity == DataTraits::Velocity::sampled;

  // A sampled field is noisy at its walls.
  std::optional<FlowSource> source;
  std::string opening;
  if (forced || (wanted && sampled)) {
    opening = describe_opening(volumes, flows);
    // Sealing takes noise away, but turns a real stream into a sink.
    if (flows.has_divergence && !opening.empty())
      source = find_flow_source(volumes, flows);
    for (BoundaryFlux &piece : flows.boundary)
      if (piece.is_sealed)
        piece.flow = 0;
    if (flows.has_divergence && opening.empty())
      source = find_flow_source(volumes, flows);
  }
  const bool keeps_source = !forced && source && (by_cells || source->share > unmistakable_share);
  const bool balanced =
      scheme.method.is_edge_method() &&
      Divergence(volumes.graph, flows).is_below(volumes.communicator(), balanced_part);
  flows.has_divergence =
      !balanced && !forced && (sampled ? !wanted || keeps_source : flows.has_divergence);
  if (!wanted || traits.velocity == DataTraits::Velocity::zero)
    return {};

  std::string note = "Incompressible: the edge flows sum to zero at each vertex as they are.";
  if (flows.has_divergence) {
    note = std::string("The velocity has divergence, so its edge flows are taken as they are") +
           (traits.form == Form::advective
                ? "."
                : ", and the solution may rightly leave the range of its data.");
  } else if (!balanced) {
    const Projection::Defects defects = projection.apply(flows);
    note = std::string("Incompressible (") +
           (forced    ? "as asked"
            : sampled ? "the velocity is sampled"
                      : "the velocity has no divergence") +
           "): the edge flows were off by " + number(100 * defects.in_volumes, 2) +
           " %, and now sum to zero at each vertex.";
    if (defects.at_boundary > plausible_mismatch)
      moment.warnings.add(
          "mismatch", "The flows into and out of the mesh differ by " +
                          number(100 * defects.at_boundary, 3) +
                          " % of their sum, and were scaled until they are equal. Check that no "
                          "inlet or outlet is sealed. "
                          "If the flow has real sources, set Equation/Incompressible to false.");
  }
  moment.warnings.add("opening", opening);
  if (source && !balanced)
    moment.warnings.add("flow source",
                        describe(volumes, *source) +
                            (keeps_source ? "They were kept, as wells or recharge. To confirm "
                                            "that, set Equation/Incompressible to false; if they "
                                            "are errors of the field, set it to true."
                                          : "They were removed. If they are wells or recharge, set "
                                            "Equation/Incompressible to false."));
  return note;
}

std::string Assembler::assemble_transport(const Moment &moment, Equations &equations) {
  scheme.data.check(moment);
  Flows flows = scheme.data.flows(moment);
  AssertDimension(flows.boundary.size(), scheme.volumes.boundary.size());
  std::string note;
  if (!scheme.data.traits.transport_varies) {
    note = correct(moment, flows);
  } else if (scheme.volumes.communicator().any(!given || !are_equal(flows, *given))) {
    given = flows;
    note = correct(moment, flows);
    corrected = flows;
  } else {
    flows = *corrected;
  }
  scheme.assemble_transport(std::move(flows), moment, equations);
  return note;
}

} // namespace eave
