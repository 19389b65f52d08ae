#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace rarefy {

class Channel;

/// The ranks that share a run: a cheap handle. Without MPI, or outside mpirun, there is one.
/// Call it from one thread at a time. Arrays may be longer than an int can count.
class Communicator {
 public:
  /// This process alone.
  Communicator();
  /// Collective the first time. Throws InputError if the launcher's ranks cannot reach each other.
  static Communicator world();

  [[nodiscard]] int rank() const;
  [[nodiscard]] int size() const;
  /// Collective. The first `count` ranks get a communicator of their own; the rest get one each.
  [[nodiscard]] Communicator first(int count) const;
  /// Collective. The ranks that share this one's memory.
  [[nodiscard]] Communicator on_this_node() const;

  /// Collective. If `work` throws on any rank, at any point, every rank throws the lowest one's
  /// message with that rank's `label` before it: as an InputError or std::bad_alloc if it was one,
  /// and otherwise as a RunError. A rank that waits in a call of this communicator throws from
  /// there, so work that uses another communicator needs a `together` of that one too.
  void together(const std::function<void()>& work, const std::string& label = "") const;

  /// Element by element, in place, with the same bits on every rank. A NaN wins a max.
  void sum(std::span<double> values) const;
  void max(std::span<double> values) const;
  /// Every rank's part, joined in rank order.
  [[nodiscard]] std::vector<double> join(std::span<const double> part) const;
  /// Collective. The text of the lowest rank that has any, or "".
  [[nodiscard]] std::string first_text(const std::string& text) const;

  /// Starts a send and returns. `values` must stay untouched until finish_sends(), or until
  /// `together` has thrown. Tags run from 0 to 32766.
  void post(std::span<const double> values, int to, int tag) const;
  void receive(std::span<double> values, int from, int tag) const;
  void finish_sends() const;

 private:
  friend class Courier;
  /// Null when alone.
  [[nodiscard]] Channel* channel() const;

  struct Handle;
  std::shared_ptr<Handle> handle_;
};

}  // namespace rarefy
