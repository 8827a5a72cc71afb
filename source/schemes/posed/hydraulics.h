#pragma once

#include "problem/fields.h"
#include "schemes/posed/elements.h"
#include "schemes/water.h"

namespace eave {

/// The part of a well at one vertex.
struct Intake {
  Index vertex;
  /// Where the well's value is taken.
  SpacePoint point;
  /// Of the well's amount.
  double share;
};

/// The water of a well, or its supply, on the vertices of a mesh.
struct WellSection {
  std::string name;
  /// `open` for water that brings the `value`, and `flux` for matter.
  BoundaryType type;
  /// Of water or matter in a unit of time. It is taken at the position.
  Field amount;
  Field value;
  SpacePoint position;
  /// About that of a face of the cells around it, so that a rate over it is a speed.
  double area;
  std::vector<Intake> intakes;
};

/// The elements of all ranks.
struct ElementChoice {
  Elements elements;
  /// The cells of each. Without offsets if each has one, or is a triangle of our own.
  Lists members;
  /// For each cell. Empty if all are 0.
  std::vector<Material> materials;
  /// Only for triangles of our own: HalfEdges::twins.
  Array<Index> twins;
};

/// What the wells and the Flow of a problem add to it on a mesh.
struct Hydraulics {
  /// Those of type `open` come first.
  std::vector<WellSection> wells;
  /// What placing them has found, in sentences.
  std::vector<std::string> warnings;

  /// With a Flow: its water, and the elements that this is on. Those are null if they are the
  /// cells.
  std::shared_ptr<const WaterModel> water;
  std::shared_ptr<const ElementChoice> elements;

  /// In the problem that finds the water: the fields of the transport, which its elements must suit
  /// too; whether those must be the cells; and whether it solves for a head.
  std::shared_ptr<const Fields> transport;
  bool needs_cells = false, is_of_head = false;
};

} // namespace eave
