#pragma once

#include "schemes/partition.h"

namespace eave {

/// The head in a steady state or over a step, for each local volume.
struct Heads {
  /// The flows are those of `mean` plus those of `digits`. Where a head is large beside its
  /// differences, one number has too few digits for them.
  Values mean, digits;
  /// At the end of the step.
  Values last;
  /// For the owned volumes: what the store releases, or nothing, and what leaves where the head is
  /// held.
  Values released, leaving;
};

} // namespace eave
