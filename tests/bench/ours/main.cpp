// armlab's side of the benchmarks, and KDL's. scripts/bench runs it.

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "tests/bench/ours/work.h"

int main(int argc, char** argv) try {
  using namespace armlab::bench;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto is = [&](const char* name, std::size_t count) {
    return words.size() == count + 1 && words[0] == name;
  };
  if (is("dynamics", 0)) {
    time_dynamics();
  } else if (is("ik", 2)) {
    time_ik(std::stoi(words[1]), std::stoi(words[2]));
  } else if (is("episode", 2)) {
    time_episode(words[1], words[2]);
  } else if (is("bodies", 0)) {
    time_resting_bodies();
  } else {
    std::fputs("usage: armlab_bench dynamics | ik POSES KDL_POSES | episode TASK FILE | bodies\n",
               stderr);
    return 2;
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
