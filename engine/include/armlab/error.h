#pragma once

#include <stdexcept>

namespace armlab {

/// Bad input: a file, a name or a value. The text says where, what and how to mend it.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The simulation blew up. The text names the joint or body.
class Diverged : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace armlab
