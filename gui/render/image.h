#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace armlab::gui {

/// Three bytes a pixel, the top row first.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgb;
};

/// The bytes of an image file.
std::string encode_png(const Image& image);
std::string encode_jpeg(const Image& image, int quality = 90);

}  // namespace armlab::gui
