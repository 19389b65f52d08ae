#pragma once

#include <chrono>
#include <map>
#include <thread>
#include <vector>

#include "base/parallel/communicator.hpp"
#include "base/parallel/letter.hpp"

namespace rarefy {

/// Sends and takes letters while a rank works, so that it waits only when it has nothing to do.
/// Those from one rank start to arrive in the order in which they were sent. A communicator has one
/// courier at work at a time, which belongs to the thread that made it.
class Courier {
 public:
  explicit Courier(Communicator ranks);

  /// It takes in no more letters than it has been told of, so a later courier gets its own.
  void expect(int from, int count = 1);
  /// A rank may send to itself, and need not expect that.
  void send(Letter letter, int to);
  /// Those that have come since the last call. With `wait` there is at least one.
  std::vector<Letter> take(bool wait);
  /// Waits until all that were sent have gone.
  void finish();

  /// A long letter moves only while both ranks are inside MPI, so kernels call this often. It never
  /// throws, and does nothing in other threads.
  void keep_moving();

 private:
  /// True while letters are on their way.
  bool move();
  void heed_alarm();

  Communicator ranks_;
  std::thread::id thread_ = std::this_thread::get_id();
  std::map<int, int> due_;  ///< by rank
  std::vector<Letter> come_;
  bool busy_ = false;
  std::chrono::steady_clock::time_point next_look_;
};

}  // namespace rarefy
