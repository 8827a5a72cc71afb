#include "problem/markers.h"

#include "base/words.h"
#include "problem/axis.h"
#include "problem/periodic_sections.h"

#include <algorithm>
#include <set>

namespace eave {
namespace {

/// The members of a section's part that `accepts` takes.
template <typename LookUp, typename Accepts>
std::vector<Index> select_members(const std::string &section, const LookUp &look_up,
                                  const Accepts &accepts) {
  std::vector<Index> members;
  try {
    members = look_up();
  } catch (const InputError &error) {
    throw InputError(section + "/Parts: " + error.what());
  }
  members.erase(std::remove_if(members.begin(), members.end(), std::not_fn(accepts)),
                members.end());
  return members;
}

template <typename Label>
bool is_used(const std::vector<Label> &labels, Label label) {
  return std::find(labels.begin(), labels.end(), label) != labels.end();
}

std::string idle_warning(const std::string &section, const std::string &item) {
  return section + " applies to no " + item +
         ": its Parts and Where select none, or later sections take them all.";
}

/// For each boundary face, whether the mesh declares a periodic partner for it.
std::vector<bool> declared_faces(const MeshView &mesh) {
  const FaceMatcher::Declared declared = FaceMatcher(mesh).declared();
  std::vector<bool> is_declared(mesh.n_boundary_faces());
  for (const auto &[first, second] : declared.translated)
    is_declared[first] = is_declared[second] = true;
  for (const Index face : declared.turned)
    is_declared[face] = true;
  return is_declared;
}

bool accepts_face(const MeshView &mesh, const SectionRule &boundary, const MeshFace &face,
                  double side = 1) {
  const SpaceVector normal = mesh.area_vector(face);
  return !boundary.where || boundary.where(mesh.middle(face), side * normal / normal.norm());
}

/// `where` may accept either normal.
std::vector<MeshFace> selected_interior_faces(const MeshView &mesh, const SectionRule &boundary) {
  std::vector<MeshFace> faces;
  for (const std::string &part : boundary.parts)
    for (const MeshFace &face : mesh.interior_faces(part))
      if (accepts_face(mesh, boundary, face) || accepts_face(mesh, boundary, face, -1))
        faces.push_back(face);
  return faces;
}

} // namespace

std::vector<Index> selected_faces(const MeshView &mesh, const SectionRule &boundary,
                                  const std::string &part) {
  const auto accepts = [&](Index face) {
    return !boundary.where || accepts_face(mesh, boundary, mesh.boundary_face(face));
  };
  return select_members(
      "Boundary " + boundary.name, [&] { return mesh.faces_of_part(part); }, accepts);
}

Markers::Markers(const MeshView &mesh, const SectionRules &rules) {
  if (rules.regions.size() >= std::numeric_limits<Material>::max())
    throw InputError("There are " + counted(rules.regions.size(), "region") + "; the limit is " +
                     std::to_string(std::numeric_limits<Material>::max() - 1) + ".");
  if (rules.coordinates == Coordinates::axisymmetric && mesh.plane == nullptr)
    throw InputError(
        "Mesh/Coordinates is axisymmetric, which turns a plane mesh about an axis, but this mesh "
        "has three dimensions.");
  mark_faces(mesh, rules);
  const std::set<Index> claiming(face_sections.begin(), face_sections.end());
  if (rules.coordinates == Coordinates::axisymmetric)
    mark_axis(*mesh.plane, rules, *this);
  if (is_used(section_types, BoundaryType::periodic) || !mesh.periodic_vertices().empty())
    pair_periodic_faces(mesh, rules, *this);
  if (rules.coordinates == Coordinates::axisymmetric)
    warn_of_thin_wells(*mesh.plane, rules, *this);
  mark_interior_faces(mesh, rules);
  for (Index k = 0; k < rules.boundaries.size(); ++k)
    if (claiming.count(k) == 0 && !is_used(face_sections, k))
      warnings.push_back(idle_warning("Boundary " + rules.boundaries[k].name, mesh.face_word()));
  mark_cells(mesh, rules);
}

void Markers::mark_faces(const MeshView &mesh, const SectionRules &rules) {
  const auto n_sections = static_cast<Index>(rules.boundaries.size());
  face_roles.assign(mesh.n_boundary_faces(), Role::boundary);
  for (std::size_t k = 0; k < rules.regions.size(); ++k)
    if (rules.regions[k].type == BoundaryType::dirichlet)
      held_regions.push_back(static_cast<Material>(k + 1));
  face_sections.assign(mesh.n_boundary_faces(), n_sections + held_regions.size());
  for (Index k = 0; k < n_sections; ++k) {
    const SectionRule &boundary = rules.boundaries[k];
    const std::vector<bool> may_take = takes_declared_pairs(mesh, boundary)
                                           ? declared_faces(mesh)
                                           : std::vector<bool>(face_sections.size(), true);
    std::optional<std::pair<Index, Index>> closed;
    for (const std::string &part : boundary.parts)
      for (const Index face : selected_faces(mesh, boundary, part))
        if (may_take[face])
          if (const Index loser = std::exchange(face_sections[face], k);
              loser < k && rules.boundaries[loser].passes_water)
            closed = std::pair(loser, face);
    const bool expects_water =
        boundary.type == BoundaryType::dirichlet || boundary.type == BoundaryType::open;
    if (closed && expects_water && !boundary.passes_water)
      warnings.push_back("Boundary " + boundary.name +
                         " has no Head and no Inflow, so it closes the " + mesh.face_word() +
                         "s that it takes from Boundary " + rules.boundaries[closed->first].name +
                         " to water, as at " +
                         mesh.place(mesh.middle(mesh.boundary_face(closed->second))) +
                         ". To keep them open, repeat the key there.");
    section_types.push_back(boundary.type);
  }
  section_types.insert(section_types.end(), held_regions.size(), BoundaryType::dirichlet);
  section_types.push_back(BoundaryType::outflow);
}

void Markers::mark_interior_faces(const MeshView &mesh, const SectionRules &rules) {
  std::map<std::pair<Index, decltype(MeshFace::vertices)>, Index> claims;
  for (Index k = 0; k < rules.boundaries.size(); ++k) {
    const SectionRule &boundary = rules.boundaries[k];
    const std::vector<MeshFace> faces = selected_interior_faces(mesh, boundary);
    if (faces.empty())
      continue;
    const std::string inside =
        "Boundary " + boundary.name +
        "/Parts: " + counted(faces.size(), mesh.face_word() + " lies", mesh.face_word() + "s lie") +
        " inside the domain, as at " + mesh.place(mesh.middle(faces[0])) + ", where ";
    if (boundary.type != BoundaryType::dirichlet && boundary.type != BoundaryType::flux &&
        !boundary.passes_water) {
      if (!is_used(face_sections, k))
        throw InputError(inside + "only the types dirichlet and flux apply.");
      warnings.push_back(inside +
                         "only the types dirichlet and flux apply. Matter passes there freely.");
      continue;
    }
    if (boundary.type == BoundaryType::flux && boundary.is_zero && boundary.passes_water)
      warnings.push_back(inside +
                         "a flux of 0 holds back the matter of the water that leaves. For a drain "
                         "or a river, set Type to open.");
    else if (boundary.type == BoundaryType::flux && boundary.is_zero)
      warnings.push_back(
          inside + "a flux is a source along the " + (mesh.dimension == 2 ? "line" : "surface") +
          ", and 0 does not seal. For a "
          "wall, give a thin Region no Diffusion and no Velocity, or leave a slit in the mesh.");
    for (const MeshFace &face : faces)
      claims[{face.cell, face.vertices}] = k;
  }

  for (const auto &[face, section] : claims) {
    interior_faces.push_back({face.second, face.first});
    face_roles.push_back(Role::interior);
    face_sections.push_back(section);
  }
}

void Markers::mark_cells(const MeshView &mesh, const SectionRules &rules) {
  if (!rules.regions.empty())
    cell_materials.assign(mesh.n_cells(), 0);
  Material label = 0;
  for (const SectionRule &region : rules.regions) {
    const auto accepts = [&](Index cell) {
      return !region.where || region.where(mesh.centroid(cell), {});
    };
    ++label;
    for (const std::string &part : region.parts)
      for (const Index cell : select_members(
               "Region " + region.name, [&] { return mesh.cells_of_region(part); }, accepts))
        cell_materials[cell] = label;
  }
  label = 0;
  for (const SectionRule &region : rules.regions)
    if (!is_used(cell_materials, ++label))
      warnings.push_back(idle_warning("Region " + region.name, "cell"));
}

Index Markers::n_unclaimed_faces() const {
  Index n = 0;
  for (Index face = 0; face < face_sections.size(); ++face)
    n += is_unclaimed(face) ? 1 : 0;
  return n;
}

} // namespace eave
