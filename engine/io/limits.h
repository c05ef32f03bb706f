#pragma once

// Every limit on input, each well above real use. Past one comes a quick refusal that names it.
// docs/robots.md lists them.

#include <cstddef>

namespace armlab::limits {

inline constexpr std::size_t megabyte = 1 << 20;

inline constexpr std::size_t file_bytes = 1024 * megabyte;  ///< Any file: a trace, a bag.
inline constexpr std::size_t yaml_bytes = 32 * megabyte;    ///< Also JSON.
inline constexpr std::size_t urdf_bytes = 32 * megabyte;
inline constexpr std::size_t mesh_bytes = 512 * megabyte;
inline constexpr std::size_t bag_chunk_bytes = 256 * megabyte;  ///< Once unpacked.

inline constexpr int nesting = 64;                        ///< Levels of YAML, JSON or XML.
inline constexpr std::size_t yaml_nodes = 4'000'000;      ///< Values in one file.
inline constexpr std::size_t yaml_alias_nodes = 100'000;  ///< Values that aliases stand for.
inline constexpr std::size_t csv_columns = 20'000;

inline constexpr std::size_t links = 2000;
inline constexpr std::size_t shapes = 20'000;        ///< In one robot.
inline constexpr std::size_t triangles = 5'000'000;  ///< In one robot.
inline constexpr double magnitude = 1e12;  ///< Of a length, mass or inertia in a robot file.
inline constexpr int xacro_seconds = 60;

inline constexpr std::size_t bodies = 10'000;  ///< In one scene.
inline constexpr int camera_pixels = 4096;     ///< Along each edge of a picture.
inline constexpr long run_steps = 3'600'000;   ///< An hour at 1 kHz.

}  // namespace armlab::limits
