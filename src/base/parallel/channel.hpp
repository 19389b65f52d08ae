#pragma once

#ifdef RAREFY_HAS_MPI

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <span>
#include <string>
#include <vector>

#include "base/parallel/letter.hpp"

namespace rarefy {

/// Calls act(data, count) on pieces that an int can count; once for an empty array.
template <class Value, class Act>
void in_pieces(std::span<Value> values, Act act) {
  constexpr std::size_t longest = std::size_t{1} << 27;
  do {
    const std::size_t count = std::min(values.size(), longest);
    act(values.data(), static_cast<int>(count));
    values = values.subspan(count);
  } while (!values.empty());
}

/// An MPI communicator on which no rank is left waiting for one that has failed.
///
/// Every collective call starts with a roll call, which is where a rank that has failed goes. It
/// also sends an alarm, which brings to the roll call those that wait for a message. There the
/// ranks discard the messages in flight, and all throw the same exception. The channel is then as
/// good as new.
class Channel {
 public:
  /// Takes `comm` over.
  explicit Channel(MPI_Comm comm);
  ~Channel();
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  [[nodiscard]] MPI_Comm comm() const { return comm_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// Collective. Returns only if no rank has failed.
  void roll_call();
  /// Throws on every rank what the lowest rank that calls this has caught.
  [[noreturn]] void fail(const std::exception_ptr& error, const std::string& label);

  void post(const double* data, int count, int to, int tag);
  void receive(double* data, int count, int from, int tag);
  void finish_sends();

  // The channel holds a letter while it travels, so that no exception can free it.
  void send_letter(Letter letter, int to);
  /// Starts to take in a rank's next letter, if that has been announced.
  bool accept_letter(int from);
  /// Adds those that have come. True if any is still on its way, out or in.
  bool move_letters(std::vector<Letter>& come);
  /// For whoever waits: throws if another rank has failed.
  void heed_alarm();

  /// Collective. The lowest rank that says true, or size().
  int lowest_rank_that(bool says);
  /// Collective.
  [[nodiscard]] std::string text_of(int owner, std::string text) const;

 private:
  struct Transit {
    Letter letter;
    bool inward = false;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  [[nodiscard]] bool has_message(int from, int tag) const;
  void discard_messages();
  [[noreturn]] void throw_failure_of(int owner, const std::string& packed);

  MPI_Comm comm_;
  int rank_ = 0;
  int size_ = 1;
  std::vector<MPI_Request> sends_;
  std::vector<Transit> letters_;
  std::vector<std::int64_t> sent_;  ///< messages to each rank
  std::int64_t received_ = 0;
  std::exception_ptr thrown_;  ///< the last that every rank threw
};

}  // namespace rarefy

#endif
