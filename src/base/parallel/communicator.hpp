#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace rarefy {

/// The ranks that share a run: a cheap handle. Without MPI, or outside mpirun, there is one.
/// Call it from the main thread only. Arrays may be longer than an int can count.
class Communicator {
 public:
  /// This process alone.
  Communicator();
  static Communicator world();

  [[nodiscard]] int rank() const;
  [[nodiscard]] int size() const;
  /// Collective. The first `count` ranks get a communicator of their own; the rest get one each.
  [[nodiscard]] Communicator first(int count) const;
  /// Collective. The ranks that share this one's memory.
  [[nodiscard]] Communicator on_this_node() const;

  /// Element by element, in place, with the same bits on every rank. A NaN wins a max.
  void sum(std::span<double> values) const;
  void max(std::span<double> values) const;
  /// Every rank's part, joined in rank order.
  [[nodiscard]] std::vector<double> join(std::span<const double> part) const;
  /// Collective. The text of the lowest rank that has any, or "".
  [[nodiscard]] std::string first_text(const std::string& text) const;

  /// Starts a send and returns. `values` must stay untouched until finish_sends().
  void post(std::span<const double> values, int to, int tag) const;
  void receive(std::span<double> values, int from, int tag) const;
  void finish_sends() const;

 private:
  struct Handle;
  std::shared_ptr<Handle> handle_;
};

}  // namespace rarefy
