#include <cstdint>
#include <cstdlib>

#include "engine/model/description.h"
#include "engine/model/mesh_file.h"
#include "engine/model/urdf_writer.h"
#include "tests/engine/model/same_model.h"
#include "tests/support/urdf_samples.h"

namespace armlab::test {
namespace {

const SampleTriangles corner_piece = tetrahedron({1, 2, 3});

std::string binary_stl(const SampleTriangles& triangles) {
  std::string bytes = "solid, as some exporters start a binary file";
  bytes.resize(80);
  const auto append = [&](auto value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  };
  append(static_cast<std::uint32_t>(triangles.size()));
  for (const auto& triangle : triangles) {
    append(std::array<float, 3>{});
    for (int k = 0; k < 9; ++k) append(static_cast<float>(triangle[k / 3][k % 3]));
    append(std::uint16_t{0});
  }
  return bytes;
}

const std::string corner_obj =
    "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

/// In centimetres, with z up, and drawn 1 m too high under a node that lowers it.
const std::string corner_collada = R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a" count="12">0 0 100 100 0 100 0 200 100 0 0 400</float_array>
<technique_common><accessor source="#a" count="4" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="4"><input semantic="VERTEX" source="#v" offset="0"/>
<p>0 2 1 0 1 3 0 3 2 1 2 3</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n"><translate>0 0 -100</translate>
<instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>)";

std::string mesh_robot(const std::string& name, const std::string& use = "collision") {
  return urdf_robot(urdf_link(
      "a", fmt::format("<{0}><geometry><mesh filename=\"{1}\"/></geometry></{0}>", use, name)));
}

}  // namespace

TEST(Mesh, EveryFormatGivesTheSameSolidInMetresWithZUp) {
  const TempFolder folder;
  std::string wide_collada = "\xFF\xFE";
  for (const char c : corner_collada) wide_collada += {c, '\0'};
  for (const std::string& file :
       {folder.write("a.stl", ascii_stl(corner_piece)),
        folder.write("b.STL", binary_stl(corner_piece)),
        folder.write("c.obj", corner_obj + "f 1 2\n"),
        folder.write("e.obj", "\xEF\xBB\xBFv .0 0 .0\r" + corner_obj.substr(8)),
        folder.write("f.stl", "\xEF\xBB\xBF" + ascii_stl(corner_piece)),
        folder.write("g.obj",
                     "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\ng a\nf 1 3 2\ng b\nf 1 2 4\ng c\nf 1 4 "
                     "3\ng d\nf 2 3 4\n"),
        folder.write("h.stl", "SOLID" + ascii_stl(corner_piece).substr(5)),
        folder.write("i.dae", wide_collada), folder.write("d.dae", corner_collada)}) {
    const Shape shape = load_mesh(file, Vector3::Ones(), MeshUse::collision).at(0);
    EXPECT_LT(bounds(shape).min().norm(), 1e-6) << file;
    EXPECT_LT((bounds(shape).max() - Vector3(1, 2, 3)).norm(), 1e-6) << file;
    EXPECT_NEAR(solid_volume(shape), 1, 1e-6);
    EXPECT_EQ(shape.mesh->vertices.size(), 4U);
  }
}

TEST(Mesh, AMirroredScaleKeepsFacesAndNormalsOutward) {
  const TempFolder folder;
  const Shape shape =
      load_mesh(folder.write("a.stl", ascii_stl(corner_piece)), {-2, 1, 1}, MeshUse::visual).at(0);
  EXPECT_EQ(bounds(shape).min().x(), -2);
  const Mesh& mesh = *shape.mesh;
  const Eigen::Vector3f inside(-0.1F, 0.1F, 0.1F);
  for (const auto& [a, b, c] : mesh.triangles) {
    const Eigen::Vector3f& p = mesh.vertices[a];
    const Eigen::Vector3f face = (mesh.vertices[b] - p).cross(mesh.vertices[c] - p).normalized();
    EXPECT_GT(face.dot(p - inside), 0);
    EXPECT_NEAR(face.dot(mesh.normals[a]), 1, 1e-6);
  }
}

TEST(Mesh, EachObjectInAFileIsAConvexPartOfItsOwn) {
  const TempFolder folder;
  const std::string file = folder.write(
      "two.obj", "o one\n" + corner_obj + "o two\nv 5 0 0\nv 6 0 0\nv 5 1 0\nf 5 6 7\n");
  EXPECT_EQ(load_mesh(file, Vector3::Ones(), MeshUse::collision).size(), 2U);
}

TEST(Mesh, IsFoundHoweverItsPathIsWritten) {
  const TempFolder folder;
  const std::string mesh = folder.write("src/arm-main/meshes/upper arm.obj", corner_obj);
  folder.write("src/arm-main/package.xml", "<package><name>arm</name></package>");
  folder.write("src/hand/palm.obj", corner_obj);
  folder.write("far/given/a.obj", corner_obj);
  folder.write("far/ros/gripper/a.obj", corner_obj);
  setenv("ROS_PACKAGE_PATH", (folder.path() / "far/ros").c_str(), 1);
  for (const std::string& name : std::vector<std::string>{
           "../meshes/upper arm.obj", "..\\meshes\\upper arm.obj", "meshes/Upper Arm.OBJ", mesh,
           "file://" + mesh, "package://arm/meshes/upper%20arm.obj", "package://hand/palm.obj",
           "package://gripper/a.obj", "package://other/a.obj"}) {
    const std::string file = folder.write("src/arm-main/urdf/arm.urdf", mesh_robot(name));
    const ModelPtr robot = load_robot(file, {.packages = {{"other", folder.path() / "far/given"}}});
    EXPECT_EQ(robot->link(0).collisions.size(), 1U) << name;
  }
  unsetenv("ROS_PACKAGE_PATH");
}

TEST(Mesh, AMissingVisualIsAWarningAndAMissingCollisionAnError) {
  const TempFolder folder;
  const auto message = testing::AllOf(
      testing::HasSubstr("arm.urdf:2: link \"a\""), testing::HasSubstr("--package hand=DIR"),
      testing::HasSubstr("tried " + (folder.path() / "hand/a.stl").string()));
  const auto load = [&](const char* use) {
    return load_robot(folder.write("arm.urdf", mesh_robot("package://hand/a.stl", use)));
  };
  EXPECT_THAT(load("visual")->warnings(), testing::ElementsAre(message));
  EXPECT_THAT(error_of([&] { load("collision"); }), message);
}

TEST(Mesh, ADamagedFileSaysWhy) {
  const TempFolder folder;
  const std::array<std::string, 3> cases[] = {
      {"a.stl", binary_stl(corner_piece).substr(0, 150), "export it again"},
      {"b.stl", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
      {"c.stl", binary_stl(tetrahedron({1, std::nan(""), 1})), "not finite"},
      {"e.obj", corner_obj + "f 1 2 9\n", "out of range"},
      {"d.step", "ISO-10303-21;", "unknown format"},
  };
  for (const auto& entry : cases) {
    const std::string file = folder.write(entry[0], entry[1]);
    EXPECT_THAT(error_of([&] { load_mesh(file, Vector3::Ones(), MeshUse::collision); }),
                testing::HasSubstr(entry[2]));
  }
}

TEST(Mesh, ATextStlThatIsCutBetweenTwoFacetsIsRefused) {
  const TempFolder folder;
  const std::string whole = ascii_stl(corner_piece);
  const std::string cut = folder.write("cut.stl", whole.substr(0, whole.rfind("facet normal")));
  EXPECT_THAT(error_of([&] { load_mesh(cut, Vector3::Ones(), MeshUse::collision); }),
              testing::HasSubstr("cut short"));
}

TEST(UrdfExport, TakesMeshesAlong) {
  const TempFolder folder;
  const TempFolder elsewhere;
  folder.write("a.dae", corner_collada);
  const ModelPtr robot = load_robot(folder.write("arm.urdf", mesh_robot("a.dae")));
  save_urdf(*robot, elsewhere.path() / "out.urdf");
  expect_same_model(*robot, *load_robot(elsewhere.path() / "out.urdf"));
}

}  // namespace armlab::test
