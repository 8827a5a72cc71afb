#include "solvers/api/fitted_velocity.h"

#include "schemes/water/element_water.h"
#include "solvers/assembler.h"
#include "solvers/time/step_equations.h"

namespace eave {
namespace {

/// The terms of a Water that are linear in the flows, on the elements on which they are found.
struct FittedFlows {
  std::vector<double> gains, through_pieces, recharge;
};

class FittedVelocity : public WaterModel {
public:
  explicit FittedVelocity(std::unique_ptr<const CellStages> given)
      : stages(std::move(given)),
        volumes(stages->data().volumes),
        scheme{volumes.posed.method, volumes, stages->data()} {
    Assembler assembler(scheme);
    WarningList found;
    std::string note;
    FittedFlows flows = fit(assembler, {scheme.data.traits.start_time, found}, note);
    notes.assign(note.empty() ? 0 : 1, note);
    carrier = std::make_unique<ElementWater>(volumes.domain, flows.gains);
    first = water_of(std::move(flows));
    warnings = found.texts();
    varies = scheme.data.traits.transport_varies;
    may_circulate = true;
  }

  const std::shared_ptr<const ElementChoice> &elements() const { return carrier->elements(); }
  std::unique_ptr<WaterCourse> course() const override {
    return std::make_unique<Refitting>(*this);
  }

private:
  class Refitting : public WaterCourse {
  public:
    explicit Refitting(const FittedVelocity &of_model) : model(of_model), assembler(model.scheme) {}

    std::shared_ptr<const Water> at_start(WarningList &) override { return model.first; }

    std::shared_ptr<const Water> advance(const std::shared_ptr<const Water> &, double start,
                                         double step, WarningList &warnings) override {
      const PosedProblem &posed = model.volumes.posed;
      const std::array<double, 2> times = gauss_times(start, step);
      std::vector<double> rates;
      for (const WellSection &well : posed.hydraulics.wells)
        rates.insert(rates.end(),
                     {well.amount(well.position, times[0]), well.amount(well.position, times[1])});
      if (!posed.fields.velocity_depends_on_time() && rates == last_rates)
        return last;
      std::string note;
      FittedFlows mean = model.fit(assembler, {times[0], warnings}, note);
      const FittedFlows later = model.fit(assembler, {times[1], warnings}, note);
      for (const auto term :
           {&FittedFlows::gains, &FittedFlows::through_pieces, &FittedFlows::recharge})
        std::transform((mean.*term).begin(), (mean.*term).end(), (later.*term).begin(),
                       (mean.*term).begin(), [](double a, double b) { return (a + b) / 2; });
      last_rates = std::move(rates);
      return last = model.water_of(std::move(mean));
    }

  private:
    const FittedVelocity &model;
    Assembler assembler;
    std::vector<double> last_rates;
    std::shared_ptr<const Water> last;
  };

  // The elements at a link share its correction by their weights.
  FittedFlows fit(Assembler &assembler, const Moment &moment, std::string &note) const {
    const Flows given = scheme.data.flows(moment);
    Flows flows = given;
    note = assembler.correct(moment, flows);
    const CellGraph &cells = volumes.cells;
    const std::shared_ptr<const ElementWeights> weights = cells.weights_at(moment.instant());
    std::vector<double> gains =
        gains_of_flows(volumes.domain, [&](Index k, unsigned int a, unsigned int b) {
          return given.of_pairs ? given.of_pairs(k, a, b) : 0;
        });
    std::vector<double> corrections(gains.size());
    cells.for_each_weight(
        *weights, [&](Index of_vertices, Index k, unsigned int a, unsigned int, double weight) {
          if (const Index link = volumes.join.joined_link(of_vertices);
              weight > 0 && link != invalid_index)
            corrections[volumes.domain.chosen->elements.vertices.start(
                            volumes.domain.elements.number(k)) +
                        a] -= weight * cells.depth_of(k) / volumes.graph.weights[link] *
                              (flows.along_links[link] - given.along_links[link]);
        });
    volumes.communicator().sum(corrections);
    std::transform(gains.begin(), gains.end(), corrections.begin(), gains.begin(), std::plus<>());

    Values brought = flows.has_divergence ? Divergence(volumes.graph, flows).net : flows.recharge;
    brought.resize(volumes.partition.n_owned(), 0.);
    FittedFlows result{std::move(gains), {}, volumes.partition.gather(brought)};
    for (const BoundaryFlux &piece : flows.boundary)
      result.through_pieces.push_back(piece.flow);
    return result;
  }

  std::shared_ptr<const Water> water_of(FittedFlows flows) const {
    const auto water = std::make_shared<Water>(carrier->water_of(std::move(flows.gains)));
    const auto of_wells = flows.through_pieces.begin() + volumes.n_facet_pieces();
    water->through_faces.assign(flows.through_pieces.begin(), of_wells);
    water->through_wells.assign(of_wells, flows.through_pieces.end());
    water->recharge = std::move(flows.recharge);
    return water;
  }

  const std::unique_ptr<const CellStages> stages;
  const CellVolumes &volumes;
  const Scheme scheme;
  std::unique_ptr<const ElementWater> carrier;
};

} // namespace

void add_fitted_velocity(std::unique_ptr<const CellStages> stages, Hydraulics &hydraulics) {
  const auto model = std::make_shared<FittedVelocity>(std::move(stages));
  hydraulics.elements = model->elements();
  hydraulics.water = model;
}

} // namespace eave
