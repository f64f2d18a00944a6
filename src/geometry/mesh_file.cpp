#include "core/error.hpp"
#include "geometry/triangle_mesh.hpp"

#ifdef THALWEG_HAS_ASSIMP
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <cmath>
#include <span>
#endif

namespace thalweg {

#ifdef THALWEG_HAS_ASSIMP
std::vector<std::array<Point3, 3>> read_triangles(const std::filesystem::path& file) {
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  const aiScene* scene =
      importer.ReadFile(file.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                                           aiProcess_PreTransformVertices);
  if (scene == nullptr) {
    std::string cause = importer.GetErrorString();
    throw InputError("{}: cannot read this mesh ({}). Save it as STL, OBJ or PLY.", file.string(),
                     cause.substr(0, cause.find_first_of("\r\n")));
  }
  std::vector<std::array<Point3, 3>> triangles;
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) {
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      std::array<Point3, 3>& triangle = triangles.emplace_back();
      for (int corner = 0; corner < 3; ++corner) {
        const aiVector3D& vertex = mesh->mVertices[face.mIndices[corner]];
        triangle[corner] = {vertex.x, vertex.y, vertex.z};
        if (!(length(triangle[corner]) < 1e10))
          throw InputError("{}: a corner of triangle {} is not a number below 1e10.", file.string(),
                           triangles.size());
      }
    }
  }
  return triangles;
}
#else
std::vector<std::array<Point3, 3>> read_triangles(const std::filesystem::path& file) {
  throw InputError("{}: this build has no Assimp, which reads meshes. Install it and build again.",
                   file.string());
}
#endif

}  // namespace thalweg
