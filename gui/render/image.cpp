#include "gui/render/image.h"

#include <stb_image_write.h>

#include "armlab/error.h"

namespace armlab::gui {
namespace {

void append_encoded(void* bytes, void* data, int size) {
  static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
}

void require_whole(const Image& image) {
  if (image.width < 1 || image.height < 1 ||
      image.rgb.size() != std::size_t{3} * image.width * image.height) {
    throw Error("an image needs three bytes for each of its pixels, and at least one pixel");
  }
}

}  // namespace

std::string encode_png(const Image& image) {
  require_whole(image);
  std::string bytes;
  stbi_write_png_to_func(append_encoded, &bytes, image.width, image.height, 3, image.rgb.data(),
                         3 * image.width);
  return bytes;
}

std::string encode_jpeg(const Image& image, int quality) {
  require_whole(image);
  std::string bytes;
  stbi_write_jpg_to_func(append_encoded, &bytes, image.width, image.height, 3, image.rgb.data(),
                         quality);
  return bytes;
}

}  // namespace armlab::gui
