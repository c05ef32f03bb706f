#include "gui/render/gl.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "armlab/error.h"

namespace armlab::gui {
namespace {

void attach_shader(GLuint program, GLenum stage, std::string_view defines,
                   std::string_view source) {
  const std::string text = fmt::format("#version 330 core\n{}\n{}", defines, source);
  const char* const start = text.c_str();
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &start, nullptr);
  glCompileShader(shader);
  GLint compiled = 0;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  glAttachShader(program, shader);
  glDeleteShader(shader);
  if (!compiled) throw Error(fmt::format("the OpenGL driver refused a shader: {}", log.data()));
}

void set_sampling(GLint smaller, GLint larger, GLint wrap) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, smaller);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, larger);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
}

}  // namespace

Program::Program(std::string_view defines, std::string_view vertex, std::string_view fragment)
    : id_(glCreateProgram()) {
  attach_shader(id_, GL_VERTEX_SHADER, defines, vertex);
  attach_shader(id_, GL_FRAGMENT_SHADER, defines, fragment);
  glLinkProgram(id_);
  GLint linked = 0;
  glGetProgramiv(id_, GL_LINK_STATUS, &linked);
  if (!linked) throw Error("the OpenGL driver could not link a shader");
}

Program::~Program() { glDeleteProgram(id_); }

void Program::use() const { glUseProgram(id_); }

void Program::set(const char* name, int value) const {
  glUniform1i(glGetUniformLocation(id_, name), value);
}

void Program::set(const char* name, double value) const {
  glUniform1f(glGetUniformLocation(id_, name), static_cast<float>(value));
}

void Program::set(const char* name, const Eigen::Vector2d& value) const {
  glUniform2fv(glGetUniformLocation(id_, name), 1, value.cast<float>().eval().data());
}

void Program::set(const char* name, const Vector3& value) const {
  glUniform3fv(glGetUniformLocation(id_, name), 1, value.cast<float>().eval().data());
}

void Program::set(const char* name, const Color& value) const {
  glUniform4fv(glGetUniformLocation(id_, name), 1, value.data());
}

void Program::set(const char* name, const Eigen::Matrix4d& value) const {
  glUniformMatrix4fv(glGetUniformLocation(id_, name), 1, GL_FALSE,
                     value.cast<float>().eval().data());
}

Triangles::Triangles(std::initializer_list<int> layout) {
  glGenVertexArrays(1, &array_);
  glGenBuffers(2, buffers_.data());
  glBindVertexArray(array_);
  glBindBuffer(GL_ARRAY_BUFFER, buffers_[0]);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers_[1]);
  const int stride = std::accumulate(layout.begin(), layout.end(), 0) * int{sizeof(float)};
  std::size_t offset = 0;
  GLuint attribute = 0;
  for (const int size : layout) {
    glEnableVertexAttribArray(attribute);
    glVertexAttribPointer(attribute++, size, GL_FLOAT, GL_FALSE, stride,
                          reinterpret_cast<const void*>(offset));
    offset += size * sizeof(float);
  }
}

Triangles::Triangles(const Mesh& mesh) : Triangles({3, 3, 2}) {
  std::vector<float> vertices;
  vertices.reserve(8 * mesh.vertices.size());
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    const Eigen::Vector3f& p = mesh.vertices[i];
    const Eigen::Vector3f n = i < mesh.normals.size() ? mesh.normals[i] : p.normalized();
    const Eigen::Vector2f uv = i < mesh.uvs.size() ? mesh.uvs[i] : Eigen::Vector2f(0, 0);
    vertices.insert(vertices.end(), {p.x(), p.y(), p.z(), n.x(), n.y(), n.z(), uv.x(), uv.y()});
  }
  fill(vertices, mesh.triangles);
}

Triangles::~Triangles() {
  glDeleteBuffers(2, buffers_.data());
  glDeleteVertexArrays(1, &array_);
}

void Triangles::fill(const std::vector<float>& vertices,
                     const std::vector<std::array<int, 3>>& triangles) {
  count_ = 3 * static_cast<int>(triangles.size());
  glBindVertexArray(array_);
  glBindBuffer(GL_ARRAY_BUFFER, buffers_[0]);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(vertices.size() * sizeof(float)),
               vertices.data(), GL_STATIC_DRAW);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(count_ * sizeof(int)),
               triangles.data(), GL_STATIC_DRAW);
}

void Triangles::draw() const {
  glBindVertexArray(array_);
  glDrawElements(GL_TRIANGLES, count_, GL_UNSIGNED_INT, nullptr);
}

Texture::Texture(int width, int height, const std::uint8_t* rgb, bool smooth) {
  glGenTextures(1, &id_);
  glBindTexture(GL_TEXTURE_2D, id_);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, width, height, 0, GL_RGB, GL_UNSIGNED_BYTE, rgb);
  if (smooth) {
    glGenerateMipmap(GL_TEXTURE_2D);
    set_sampling(GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR, GL_REPEAT);
  } else {
    set_sampling(GL_LINEAR, GL_NEAREST, GL_CLAMP_TO_EDGE);
  }
}

Texture::~Texture() { glDeleteTextures(1, &id_); }

Canvas::Canvas(Kind kind, int width, int height) : width_(width), height_(height) {
  glGenFramebuffers(1, &framebuffer_);
  glGenTextures(1, &texture_);
  glGenRenderbuffers(2, renderbuffers_.data());
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glBindTexture(GL_TEXTURE_2D, texture_);
  const auto attach_buffer = [&](GLuint buffer, GLenum format, GLenum attachment) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, kind == Kind::multisampled ? 4 : 0, format,
                                     width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  };
  if (kind == Kind::shadow_map) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, width, height, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, nullptr);
    set_sampling(GL_LINEAR, GL_LINEAR, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture_, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
  } else {
    attach_buffer(renderbuffers_[0], GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
  }
  if (kind == Kind::multisampled) attach_buffer(renderbuffers_[1], GL_RGBA8, GL_COLOR_ATTACHMENT0);
  if (kind == Kind::picture) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    set_sampling(GL_LINEAR, GL_LINEAR, GL_CLAMP_TO_EDGE);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_, 0);
  }
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw Error(
        fmt::format("OpenGL cannot draw {} × {} pixels; ask for a smaller picture", width, height));
  }
}

Canvas::~Canvas() {
  glDeleteFramebuffers(1, &framebuffer_);
  glDeleteTextures(1, &texture_);
  glDeleteRenderbuffers(2, renderbuffers_.data());
}

void Canvas::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, width_, height_);
}

void Canvas::copy_to(const Canvas& other) const {
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, other.framebuffer_);
  glBlitFramebuffer(0, 0, width_, height_, 0, 0, width_, height_, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

Image read_pixels(int width, int height) {
  const std::size_t pixels = std::size_t{1} * width * height;
  std::vector<std::uint8_t> rgba(4 * pixels);
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, rgba.data());
  Image image{width, height, std::vector<std::uint8_t>(3 * pixels)};
  std::uint8_t* to = image.rgb.data();
  for (int row = height - 1; row >= 0; --row) {
    const std::uint8_t* from = rgba.data() + std::size_t{4} * width * row;
    for (int x = 0; x < width; ++x, from += 4, to += 3) {
      to[0] = from[0];
      to[1] = from[1];
      to[2] = from[2];
    }
  }
  return image;
}

}  // namespace armlab::gui
