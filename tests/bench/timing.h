#pragma once

// What the C++ benchmarks share. Each prints its figures as lines of "name value".

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <limits>
#include <string>
#include <vector>

namespace armlab::bench {

inline void print_figure(const std::string& name, double value) {
  std::printf("%s %.17g\n", name.c_str(), value);
}

/// The processor time that `work` takes, in seconds, which other programs hardly change.
template <typename Work>
double cpu_seconds(const Work& work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  const double start = now();
  work();
  return now() - start;
}

/// The least of several tries: disturbances only ever add time.
template <typename Work>
double least_cpu_seconds(int tries, const Work& work) {
  double least = std::numeric_limits<double>::infinity();
  for (int i = 0; i < tries; ++i) least = std::min(least, cpu_seconds(work));
  return least;
}

struct JointState {
  Eigen::VectorXd q, qd, qdd;
};

/// Prints the time of one call of `algorithm`, and the sum of its results over all the states,
/// which shows that each library has done the same work.
template <typename Algorithm>
void time_algorithm(const std::string& name, int dof, const Algorithm& algorithm) {
  constexpr int count = 256;
  double phase = 0;
  const auto scattered = [&] {
    Eigen::VectorXd values(dof);
    for (double& value : values) value = 2 * std::sin(phase += 2.399963);
    return values;
  };
  std::vector<JointState> states(count);
  for (JointState& state : states) state = {scattered(), scattered(), scattered()};

  double sum = 0;
  const double seconds = least_cpu_seconds(200, [&] {
    sum = 0;
    for (const JointState& state : states) sum += std::abs(algorithm(state));
  });
  print_figure(name + ".seconds", seconds / count);
  print_figure(name + ".sum", sum);
}

}  // namespace armlab::bench
