#pragma once

#include <map>
#include <vector>

#include "base/parallel/courier.hpp"
#include "solvers/sweep/box_route.hpp"

namespace rarefy {

/// One sweep's tasks on this rank, each of which carries a block along a leg. It hands them out as
/// their inflow arrives, and sends their outflow on. Their order changes no result.
class Relay {
 public:
  struct Task {
    int block = 0, leg = 0;
    bool first = false;  ///< of its block's
    /// For each of the leg's handovers: by face, then by chunk, and then by face point.
    std::vector<Letter> inputs{}, outputs{};
  };

  /// Each node of a block takes `face_bytes` on a face. The arguments must outlive it.
  Relay(const BoxBlocks& blocks, const BoxRoute& route, const Communicator& ranks,
        std::size_t face_bytes);

  /// Collective. Takes the last tasks as done, and returns some that `threads` can do at once;
  /// none when the sweep is over.
  const std::vector<const Task*>& next(int threads);
  /// For a task to call now and then.
  void keep_moving() { courier_.keep_moving(); }

 private:
  struct Entry {
    Task task;
    int missing = 0;  ///< inputs
    bool done = false;
  };

  [[nodiscard]] const BoxRoute::Leg& leg_of(int index) const {
    return route_.legs()[entries_[index].task.leg];
  }
  [[nodiscard]] std::ptrdiff_t label_of(const BoxRoute::Handover& handover, int block) const {
    return handover.number * std::ssize(blocks_.blocks) + block;
  }
  [[nodiscard]] bool ready(int index) const;
  void take_letters(bool wait);
  void choose(int threads);
  void close(int index);

  const BoxBlocks& blocks_;
  const BoxRoute& route_;
  bool alone_;
  std::size_t face_bytes_;
  Courier courier_;
  std::vector<Entry> entries_;                           ///< by block, and then by leg
  std::map<std::ptrdiff_t, std::array<int, 2>> takers_;  ///< by label: the entry, and its input
  std::vector<int> unfinished_;                          ///< blocks of each leg
  std::size_t done_ = 0;
  std::vector<int> chosen_;
  std::vector<const Task*> batch_;
};

}  // namespace rarefy
