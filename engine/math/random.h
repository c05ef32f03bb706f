#pragma once

#include <cstdint>
#include <string_view>

namespace armlab {

/// FNV-1a. Stored in runs, so it must never change.
inline std::uint64_t stable_hash(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

/// SplitMix64. The standard distributions differ between libraries; a seed's scene must not.
class Random {
 public:
  /// Each named stream of a seed is independent of the others.
  explicit Random(std::uint64_t seed, std::string_view stream = {}) : state_(seed) {
    state_ = next() ^ stable_hash(stream);
  }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
  }

  /// From 0 to count - 1.
  int index(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }

 private:
  std::uint64_t state_;
};

}  // namespace armlab
