#pragma once

#include <stdexcept>

namespace rarefy {

/// The user's input is at fault (exit status 2). The text says where, what, and how to mend it.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input was valid but the work failed (exit status 1).
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rarefy
