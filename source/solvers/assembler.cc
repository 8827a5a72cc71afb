#include "solvers/assembler.h"

#include "base/words.h"

namespace eave {

std::string Assembler::assemble_transport(Equations &equations) {
  const Domain &domain = scheme.domain;
  const Incompressible choice = domain.problem.incompressible;
  const bool sampled = domain.has_sampled_velocity();
  const bool wanted = choice == Incompressible::yes ||
                      (choice == Incompressible::automatic && domain.method.guaranteed());

  Flows flows = scheme.flows();
  // A sampled field is noisy at its walls.
  if (wanted && (sampled || choice == Incompressible::yes))
    seal(domain, flows.boundary);

  std::string note;
  bool solenoidal = domain.method.weights != Method::Weights::none &&
                    VertexFlows(scheme.graph, flows).balanced(domain.team(), balanced_part);
  if (solenoidal) {
    if (wanted && (sampled || domain.problem.velocity.constant() != dealii::Tensor<1, 2>()))
      note = "Incompressible: the edge flows sum to zero at each vertex as they are.";
  } else {
    solenoidal = choice == Incompressible::yes ||
                 (sampled ? wanted : is_divergence_free(domain, scheme.elements_at));
    const std::string reason = choice == Incompressible::yes ? "as asked"
                               : sampled                     ? "the velocity is sampled"
                                                             : "the velocity has no divergence";
    if (wanted && solenoidal)
      note = "Incompressible (" + reason +
             "): the edge flows were corrected to sum to zero at each vertex; they were off by " +
             number(100 * projection.apply(flows), 2) + " %.";
    else if (wanted)
      note = std::string("The velocity has divergence, so its edge flows are taken as they are") +
             (domain.problem.form == Form::advective
                  ? "."
                  : ", and the solution may rightly leave the range of its data.");
  }
  scheme.assemble_transport(std::move(flows), solenoidal, equations);
  return note;
}

} // namespace eave
