#include "engine/model/mesh_file.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <map>
#include <numeric>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab {
namespace {

using Eigen::Vector3f;

/// Area-weighted over the triangles that share a vertex; flat where none is shared, as in STL.
void compute_normals(Mesh& mesh) {
  mesh.normals.assign(mesh.vertices.size(), Vector3f::Zero());
  for (const auto& [a, b, c] : mesh.triangles) {
    const Vector3f edge = mesh.vertices[b] - mesh.vertices[a];
    const Vector3f normal = edge.cross(Vector3f(mesh.vertices[c] - mesh.vertices[a]));
    for (const int corner : {a, b, c}) mesh.normals[corner] += normal;
  }
  for (Vector3f& normal : mesh.normals) normal.normalize();
}

Mesh convert_mesh(const aiMesh& source, bool trust_normals) {
  Mesh mesh;
  for (unsigned i = 0; i < source.mNumVertices; ++i) {
    mesh.vertices.emplace_back(&source.mVertices[i].x);
    if (source.HasNormals()) mesh.normals.emplace_back(&source.mNormals[i].x);
    if (source.HasTextureCoords(0)) mesh.uvs.emplace_back(&source.mTextureCoords[0][i].x);
  }
  for (unsigned i = 0; i < source.mNumFaces; ++i) {
    if (source.mFaces[i].mNumIndices != 3) continue;
    std::array<int, 3>& triangle = mesh.triangles.emplace_back();
    std::copy_n(source.mFaces[i].mIndices, 3, triangle.begin());
  }
  if (!trust_normals || mesh.normals.empty()) compute_normals(mesh);
  return mesh;
}

/// One mesh in which each point occurs once: hulls are built from far fewer vertices.
Mesh weld(const std::vector<Mesh>& parts) {
  Mesh whole;
  std::map<std::array<float, 3>, int> known;
  for (const Mesh& part : parts) {
    for (std::array<int, 3> triangle : part.triangles) {
      for (int& corner : triangle) {
        const Vector3f& p = part.vertices[corner];
        const auto [place, is_new] = known.try_emplace({p.x(), p.y(), p.z()}, known.size());
        if (is_new) whole.vertices.push_back(p);
        corner = place->second;
      }
      whole.triangles.push_back(triangle);
    }
  }
  compute_normals(whole);
  return whole;
}

/// Whether the edges of a welded mesh fail to pair up, as they do all round a solid.
bool is_open(const Mesh& mesh) {
  std::map<std::pair<int, int>, int> uses;
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) ++uses[std::minmax(triangle.at(k), triangle.at((k + 1) % 3))];
  }
  return std::ranges::any_of(uses, [](const auto& edge) { return edge.second == 1; });
}

/// Some exporters make an object of each face. Open pieces that share a vertex are one solid.
std::vector<std::vector<Mesh>> group_by_solid(std::vector<Mesh> pieces) {
  std::vector<std::size_t> leaders(pieces.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::size_t piece) {
    while (leaders[piece] != piece) piece = leaders[piece] = leaders[leaders[piece]];
    return piece;
  };
  std::map<std::array<float, 3>, std::size_t> owners;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (pieces.size() == 1 || !is_open(pieces[i])) continue;
    for (const Vector3f& p : pieces[i].vertices) {
      const std::size_t other =
          leader_of(owners.try_emplace({p.x(), p.y(), p.z()}, i).first->second);
      const std::size_t own = leader_of(i);
      leaders[std::max(own, other)] = std::min(own, other);
    }
  }
  std::vector<std::vector<Mesh>> solids(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i)
    solids[leader_of(i)].push_back(std::move(pieces[i]));
  std::erase_if(solids, [](const std::vector<Mesh>& solid) { return solid.empty(); });
  return solids;
}

Shape mesh_shape(Mesh mesh) {
  return {.type = Shape::Type::mesh, .mesh = std::make_shared<Mesh>(std::move(mesh))};
}

class MeshImport {
 public:
  MeshImport(const aiScene& scene, std::filesystem::path file, MeshUse use)
      : scene_(scene),
        file_(std::move(file)),
        use_(use),
        is_stl_(lower_case(file_.extension().string()) == ".stl") {}

  void add_node(const aiNode& node, const Eigen::Affine3f& above) {
    using RowMajor = Eigen::Matrix<float, 4, 4, Eigen::RowMajor>;
    const Eigen::Affine3f transform(above.matrix() * RowMajor(&node.mTransformation.a1));
    std::vector<Mesh> parts;
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
      const aiMesh& source = *scene_.mMeshes[node.mMeshes[i]];
      // Many exporters leave an STL's normals at zero.
      Mesh mesh = transformed(transform, convert_mesh(source, !is_stl_));
      if (mesh.triangles.empty()) continue;
      check(mesh);
      if (use_ == MeshUse::collision) {
        parts.push_back(std::move(mesh));
      } else {
        shapes_.push_back(mesh_shape(std::move(mesh)));
        paint(shapes_.back(), *scene_.mMaterials[source.mMaterialIndex]);
      }
    }
    if (!parts.empty()) pieces_.push_back(weld(parts));
    for (unsigned i = 0; i < node.mNumChildren; ++i) add_node(*node.mChildren[i], transform);
  }

  std::vector<Shape> take_shapes() {
    for (std::vector<Mesh>& solid : group_by_solid(std::move(pieces_))) {
      shapes_.push_back(mesh_shape(solid.size() == 1 ? std::move(solid.front()) : weld(solid)));
    }
    return std::move(shapes_);
  }

 private:
  void check(const Mesh& mesh) {
    triangles_ += mesh.triangles.size();
    if (triangles_ > limits::triangles) {
      throw Error(fmt::format("mesh \"{}\" has more than the limit of {} triangles; simplify it",
                              file_.string(), limits::triangles));
    }
    for (const Vector3f& vertex : mesh.vertices) {
      if (vertex.allFinite() && vertex.cwiseAbs().maxCoeff() <= limits::magnitude) continue;
      throw Error(fmt::format("mesh \"{}\" has a vertex that is not finite", file_.string()));
    }
  }

  void paint(Shape& shape, const aiMaterial& material) const {
    aiString name;
    material.Get(AI_MATKEY_NAME, name);
    if (is_stl_ || name == aiString(AI_DEFAULT_MATERIAL_NAME)) return;
    if (aiColor4D color; material.Get(AI_MATKEY_COLOR_DIFFUSE, color) == AI_SUCCESS) {
      shape.color = {color.r, color.g, color.b, 1};
    }
    if (material.GetTexture(aiTextureType_DIFFUSE, 0, &name) != AI_SUCCESS) return;
    std::string relative = name.C_Str();
    std::replace(relative.begin(), relative.end(), '\\', '/');
    const std::filesystem::path image = file_.parent_path() / relative;
    std::error_code failure;
    if (shape.mesh->uvs.empty() || !std::filesystem::is_regular_file(image, failure)) return;
    shape.texture = std::filesystem::absolute(image).string();
    shape.color = {1, 1, 1, 1};
  }

  const aiScene& scene_;
  std::filesystem::path file_;
  MeshUse use_;
  bool is_stl_;
  std::size_t triangles_ = 0;
  std::vector<Shape> shapes_;
  std::vector<Mesh> pieces_;  ///< For collision, one for each object.
};

/// Assimp drops an OBJ vertex that has a number such as ".5", which shifts every later one.
std::string with_leading_zeros(std::string_view obj) {
  std::string text;
  bool in_vertex = false;
  char before = '\n';
  for (const char c : obj) {
    if (before == '\n' || before == '\r') in_vertex = c == 'v';
    if (in_vertex && c == '.' && (before == ' ' || before == '\t')) text += '0';
    text += before = c;
  }
  return text;
}

/// A binary STL may start with "solid" too, but its count of triangles holds a zero byte.
bool is_text_stl(std::string_view bytes) {
  const std::string start = lower_case(bytes.substr(0, 1000));
  return start.find('\0') == start.npos && start.find("facet") != start.npos;
}

/// Gives Assimp a text mesh as plain UTF-8, and every other file as it is.
class DecodedFiles : public Assimp::DefaultIOSystem {
 public:
  explicit DecodedFiles(const std::filesystem::path& mesh)
      : name_(mesh.string()), bytes_(read_bytes(mesh, "mesh", limits::mesh_bytes)) {
    const std::string extension = lower_case(mesh.extension().string());
    const bool marked = bytes_.starts_with("\xEF\xBB\xBF") || bytes_.starts_with("\xFF\xFE");
    if (marked) bytes_ = decode_text(bytes_, name_);
    if (extension == ".stl" && is_text_stl(bytes_)) {
      bytes_ = lower_case(bytes_);
      if (bytes_.rfind("endsolid") == bytes_.npos ||
          bytes_.rfind("endsolid") < bytes_.rfind("endfacet")) {
        throw Error(fmt::format("mesh \"{}\" is cut short: it has no \"endsolid\"; export it again",
                                name_));
      }
    }
    if (extension == ".obj") bytes_ = with_leading_zeros(bytes_) + '\n';
  }

  Assimp::IOStream* Open(const char* file, const char* mode) override {
    if (file != name_) return DefaultIOSystem::Open(file, mode);
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()),
                                      bytes_.size());
  }

 private:
  std::string name_;
  std::string bytes_;
};

void check_mesh_file(const std::filesystem::path& file) {
  const auto refusal = [&](std::string_view why) {
    return Error(fmt::format("mesh \"{}\" {}", file.string(), why));
  };
  const std::array formats = {".stl", ".obj", ".dae", ".ply", ".gltf", ".glb"};
  if (std::count(formats.begin(), formats.end(), lower_case(file.extension().string())) == 0) {
    throw refusal("is in an unknown format; convert it to STL, OBJ, COLLADA, PLY or glTF");
  }
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(file, failure);
  if (!failure && size < 200 && read_bytes(file, "mesh").starts_with("version https://git-lfs")) {
    throw refusal("is only a Git LFS pointer; run \"git lfs pull\"");
  }
}

}  // namespace

Mesh transformed(const Eigen::Affine3f& transform, Mesh mesh) {
  const Eigen::Matrix3f linear = transform.linear();
  const bool mirrored = linear.determinant() < 0;
  // The cofactors turn normals as the inverse transpose does, and exist for a flattening too.
  Eigen::Matrix3f cofactors;
  for (int k = 0; k < 3; ++k) {
    cofactors.col(k) = Vector3f(linear.col((k + 1) % 3)).cross(Vector3f(linear.col((k + 2) % 3)));
  }
  if (mirrored) cofactors = -cofactors;
  for (Vector3f& vertex : mesh.vertices) vertex = transform * vertex;
  for (Vector3f& normal : mesh.normals) normal = Vector3f(cofactors * normal).normalized();
  if (mirrored) {
    for (std::array<int, 3>& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  }
  return mesh;
}

std::vector<Shape> load_mesh(const std::filesystem::path& file, const Vector3& scale, MeshUse use) {
  check_mesh_file(file);
  Assimp::Importer importer;
  importer.SetIOHandler(std::make_unique<DecodedFiles>(file).release());
  // URDF takes a mesh's axes as they are; Assimp would turn Z-up files to Y-up.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  // Its validation refuses an OBJ that has lines among its faces; its OBJ reader checks indices.
  const bool is_obj = lower_case(file.extension().string()) == ".obj";
  const unsigned validation = is_obj ? 0U : unsigned{aiProcess_ValidateDataStructure};
  const aiScene* scene = importer.ReadFile(file.string(), validation | aiProcess_Triangulate);
  if (scene == nullptr || scene->mRootNode == nullptr) {
    throw Error(fmt::format("mesh \"{}\" cannot be read ({}); export it again", file.string(),
                            excerpt(importer.GetErrorString())));
  }
  MeshImport reader(*scene, file, use);
  reader.add_node(*scene->mRootNode, Eigen::Affine3f(Eigen::Scaling(scale.cast<float>().eval())));
  std::vector<Shape> shapes = reader.take_shapes();
  if (shapes.empty()) {
    throw Error(fmt::format("mesh \"{}\" has no triangles; export it again", file.string()));
  }
  return shapes;
}

}  // namespace armlab
