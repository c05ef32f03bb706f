#pragma once

// OpenGL's objects, each freed with its owner. All need their context to be current.

#include <epoxy/gl.h>

#include <string>
#include <string_view>

#include "armlab/geometry.h"
#include "gui/render/image.h"

namespace armlab::gui {

class GlObject {
 public:
  GlObject() = default;
  GlObject(const GlObject&) = delete;
  GlObject& operator=(const GlObject&) = delete;

 protected:
  ~GlObject() = default;
};

class Program : GlObject {
 public:
  /// `defines` goes before both sources.
  Program(std::string_view defines, std::string_view vertex, std::string_view fragment);
  ~Program();

  void use() const;
  void set(const char* name, int value) const;
  void set(const char* name, double value) const;
  void set(const char* name, const Eigen::Vector2d& value) const;
  void set(const char* name, const Vector3& value) const;
  void set(const char* name, const Color& value) const;
  void set(const char* name, const Eigen::Matrix4d& value) const;

 private:
  GLuint id_;
};

/// Triangles whose vertices are runs of floats.
class Triangles : GlObject {
 public:
  /// The number of floats in each of a vertex's attributes.
  explicit Triangles(std::initializer_list<int> layout);
  /// Position, normal and texture coordinates.
  explicit Triangles(const Mesh& mesh);
  ~Triangles();

  void fill(const std::vector<float>& vertices, const std::vector<std::array<int, 3>>& triangles);
  void draw() const;

 private:
  GLuint array_ = 0;
  std::array<GLuint, 2> buffers_{};
  int count_ = 0;
};

class Texture : GlObject {
 public:
  /// `rgb` starts with the row at v = 0. A smooth texture is filtered and has mipmaps.
  Texture(int width, int height, const std::uint8_t* rgb, bool smooth);
  ~Texture();

  GLuint id() const { return id_; }

 private:
  GLuint id_ = 0;
};

/// Something to draw into.
class Canvas : GlObject {
 public:
  enum class Kind { picture, multisampled, shadow_map };

  Canvas(Kind kind, int width, int height);
  ~Canvas();

  bool has_size(int width, int height) const { return width == width_ && height == height_; }
  void bind() const;
  void copy_to(const Canvas& other) const;
  /// A picture's colours, or a shadow map's depths.
  GLuint texture() const { return texture_; }

 private:
  int width_;
  int height_;
  GLuint framebuffer_ = 0;
  GLuint texture_ = 0;
  std::array<GLuint, 2> renderbuffers_{};
};

/// The pixels of the framebuffer that is bound.
Image read_pixels(int width, int height);

}  // namespace armlab::gui
