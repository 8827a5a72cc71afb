#include "mesh/readers/formats.h"

#include "mesh/readers/reading.h"

#include <random>

namespace eave::test {
namespace {

/// All that a mesh holds, as text.
std::string fingerprint(const Mesh<2> &mesh) {
  std::string text = listed(mesh.parts()) + listed(mesh.regions()) + notes_of(mesh);
  for (Index c = 0; c < mesh.n_cells(); ++c)
    for (const Index v : mesh.cell(c))
      text += place<2>(mesh.vertex(v));
  for (const auto *arrays : {&mesh.point_arrays(), &mesh.cell_arrays()})
    for (const DataArray &array : *arrays)
      text += array.name + as_text(array.values);
  return text;
}

std::string in_utf16(const std::string &text, bool big_endian) {
  return packed<std::uint16_t>({text.begin(), text.end()}, big_endian);
}

TEST(Formats, EverySampleIsTheUnitSquareWithoutRepairs) {
  for (const Sample &sample : all_samples()) {
    SCOPED_TRACE(sample.name);
    const Mesh<2> mesh = mesh_in(sample.name, sample.bytes);
    EXPECT_EQ(mesh.n_cells(), 2U);
    EXPECT_EQ(mesh.area(), 1);
    EXPECT_EQ(mesh.area(0), mesh.n_vertices() == 6 ? 0.875 : 0.5);
    EXPECT_EQ(notes_of(mesh), "");
  }
}

TEST(Formats, EndingsCountInAnyCaseAndContentCountsForMore) {
  for (const char *name : {"a.OFF", "b.1.Ele", "c.typ2", "d.vtp", "e.MSH", "f.mat"})
    EXPECT_TRUE(has_mesh_ending(name)) << name;
  for (const char *name : {"a.prm", "off", "a.msh.prm"})
    EXPECT_FALSE(has_mesh_ending(name)) << name;
  EXPECT_EQ(mesh_in("A.TYP2", typ2_sample).n_vertices(), 6U);
  EXPECT_EQ(mesh_in("a.vtk", VtuWriter().file()).n_vertices(), 6U);
  EXPECT_EQ(mesh_in("a.txt", msh4_sample()).n_vertices(), 4U);
}

TEST(Formats, NamesFilesThatAreNoMeshes) {
  EXPECT_SAYS(refusal_of("a.off", " \n"), "a.off': The file is empty");
  EXPECT_SAYS(refusal_of("a.stl", "solid"), "Known: .off, .obj");
  EXPECT_SAYS(refusal_of("a.vtu", "version https://git-lfs"), "git lfs pull");
  EXPECT_SAYS(refusal_of("a.mesh", "MFEM mesh v1.0\n"), "MFEM's own format");
  EXPECT_SAYS(refusal_of("a.msh", "\x1f\x8b\x08"), "gzip");
}

TEST(Formats, FaultsOfTheMeshNameTheFileAndItsOwnNumberOfTheCell) {
  const std::string message =
      refusal_of("tie.obj", "v 0 0\nv 1 1\nv 1 0\nv 0 1\nv 2 0\nf 3 5 2\nf 1 2 3 4\n");
  EXPECT_SAYS(message, "tie.obj': Cell 2 ");
}

TEST(Formats, FilesAsPeopleSaveThemGiveTheSameMesh) {
  for (const auto &[name, text, is_text] : all_samples()) {
    if (!is_text)
      continue;
    SCOPED_TRACE(name);
    const std::string clean = fingerprint(mesh_in(name, text));
    for (const std::string &variant :
         {"\ufeff" + text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          "\xff\xfe" + in_utf16(text, false), in_utf16(text, true), replaced(text, "0 ", "0\t"),
          replaced(text, "1 ", "1\u00a0"), replaced(text, "1 ", "1\xa0"),
          replaced(text, "\n", " \n"), "\n" + text + "\n\n", text.substr(0, text.size() - 1),
          replaced(text, "0.5 ", "+5.0D-001 ")})
      EXPECT_EQ(fingerprint(mesh_in(name, variant)), clean) << variant;
    if (text.find("Data") == std::string::npos) {
      EXPECT_EQ(fingerprint(mesh_in(name, lower_case(text))), clean);
    }
  }
}

TEST(Formats, SurplusDataAreRefused) {
  for (const Sample &sample : all_samples())
    EXPECT_SAYS(refusal_of(sample.name, sample.bytes + "3 2 1 0\n"), sample.name + "': ");
}

/// A cut may fall between two sections, but must never leave a part of the cells.
TEST(Formats, TruncationIsRefusedOrLosesNoCell) {
  for (const Sample &sample : all_samples()) {
    if (sample.name == "a.obj") // which has no counts
      continue;
    const std::size_t step = sample.bytes.size() < 300 ? 1 : 23;
    for (std::size_t n = 0; n < sample.bytes.size(); n += step)
      try {
        EXPECT_EQ(Mesh<2>(describe_mesh(sample.name, sample.bytes.substr(0, n))).area(), 1)
            << sample.name << " cut at " << n;
      } catch (const InputError &error) {
        EXPECT_SAYS(error.what(), sample.name);
      }
  }
}

TEST(Formats, MutatedFilesGiveAMeshOrAnInputError) {
  const std::vector<std::string> splinters = {
      "-1", "0", "4294967296", "9223372036854775807", "-9223372036854775808", "1e308", "nan", "\n"};
  std::mt19937 random(1);
  int n_read = 0;
  int n_refused = 0;
  for (const Sample &sample : all_samples())
    for (int round = 0; round < 100; ++round) {
      std::string bytes = sample.bytes;
      const std::size_t at = random() % bytes.size();
      if (round % 3 == 0)
        bytes[at] = static_cast<char>(bytes[at] ^ 1 << random() % 8);
      else if (round % 3 == 1)
        bytes.replace(at, 1, splinters[random() % splinters.size()]);
      else
        bytes.erase(at, 1 + random() % 8);
      try {
        EXPECT_GT(Mesh<2>(describe_mesh(sample.name, bytes)).area(), 0);
        ++n_read;
      } catch (const InputError &) {
        ++n_refused;
      }
    }
  EXPECT_GT(n_read, 200);
  EXPECT_GT(n_refused, 2000);
}

} // namespace
} // namespace eave::test
