#pragma once

#include <functional>

namespace rarefy {

/// Thrown by a Pulse, on every rank at once, to give up the step in hand.
struct Interrupted {};

/// Long work calls this a few times a second, on every rank alike, so that a run can show its
/// progress and answer a signal.
class Pulse {
 public:
  Pulse() = default;
  explicit Pulse(std::function<void()> action) : action_(std::move(action)) {}

  void operator()() const {
    if (action_) action_();
  }

 private:
  std::function<void()> action_;
};

}  // namespace rarefy
