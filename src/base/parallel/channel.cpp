#include "base/parallel/channel.hpp"

#ifdef RAREFY_HAS_MPI

#include <chrono>
#include <thread>
#include <utility>

#include "base/core/errors.hpp"
#include "base/parallel/failure.hpp"
#include "base/parallel/mpi.hpp"

namespace rarefy {
namespace {

constexpr int alarm_tag = 32767;  // the largest that MPI promises
constexpr int letter_tag = 31001;

/// A rank that has no work leaves its core to those that have. Each nap lengthens a wait by 0.5% at
/// most, and the short waits within a step have none.
void nap_after(std::chrono::duration<double> waited) {
  constexpr std::chrono::duration<double> first_nap_at(0.02), longest_nap(0.002);
  if (waited > first_nap_at) std::this_thread::sleep_for(std::min(waited / 200, longest_nap));
}

}  // namespace

Channel::Channel(MPI_Comm comm) : comm_(comm) {
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
  sent_.resize(size_);
}

Channel::~Channel() {
  if (mpi::running()) MPI_Comm_free(&comm_);
}

void Channel::roll_call() {
  const int failed = lowest_rank_that(false);
  if (failed < size_) throw_failure_of(failed, "");
}

void Channel::fail(const std::exception_ptr& error, const std::string& label) {
  if (error == thrown_) std::rethrow_exception(error);  // the others have it already
  for (int other = 0; other < size_; ++other) {
    if (other != rank_) post(nullptr, 0, other, alarm_tag);
  }
  throw_failure_of(lowest_rank_that(true), pack_failure(error, label));
}

void Channel::post(const double* data, int count, int to, int tag) {
  MPI_Isend(data, count, MPI_DOUBLE, to, tag, comm_, &sends_.emplace_back());
  ++sent_[to];
}

void Channel::receive(double* data, int count, int from, int tag) {
  while (!has_message(from, tag)) heed_alarm();
  MPI_Recv(data, count, MPI_DOUBLE, from, tag, comm_, MPI_STATUS_IGNORE);
  ++received_;
}

void Channel::finish_sends() {
  while (!sends_.empty()) {
    int done = 0;
    MPI_Testall(static_cast<int>(sends_.size()), sends_.data(), &done, MPI_STATUSES_IGNORE);
    done != 0 ? sends_.clear() : heed_alarm();
  }
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it does not know that MPI_Test ends a request
void Channel::send_letter(Letter letter, int to) {
  if (letter.size() >= INT32_MAX)
    throw RunError("a message between two ranks would exceed 16 GB; use more ranks");
  Transit& own = letters_.emplace_back(Transit{std::move(letter)});
  MPI_Isend(own.letter.data(), static_cast<int>(own.letter.size()) + 1, MPI_DOUBLE, to, letter_tag,
            comm_, &own.request);
  ++sent_[to];
}

bool Channel::accept_letter(int from) {
  int found = 0, count = 0;
  MPI_Status next{};
  MPI_Iprobe(from, letter_tag, comm_, &found, &next);
  if (found == 0) return false;
  MPI_Get_count(&next, MPI_DOUBLE, &count);
  Transit& own = letters_.emplace_back(Transit{Letter(count - 1), /*inward=*/true});
  MPI_Irecv(own.letter.data(), count, MPI_DOUBLE, from, letter_tag, comm_, &own.request);
  ++received_;
  return true;
}

bool Channel::move_letters(std::vector<Letter>& come) {
  come.reserve(come.size() + letters_.size());
  for (Transit& own : letters_) {
    int done = 0;
    MPI_Test(&own.request, &done, MPI_STATUS_IGNORE);
    if (done != 0 && own.inward) come.push_back(std::move(own.letter));
  }
  std::erase_if(letters_, [](const Transit& own) { return own.request == MPI_REQUEST_NULL; });
  return !letters_.empty();
}

int Channel::lowest_rank_that(bool says) {
  int lowest = says ? rank_ : size_;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &lowest, 1, MPI_INT, MPI_MIN, comm_, &request);
  const auto start = std::chrono::steady_clock::now();
  for (int done = 0; done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
    // A send moves only while its rank is inside MPI.
    if (sends_.empty() || says) nap_after(std::chrono::steady_clock::now() - start);
  }
  return lowest;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

std::string Channel::text_of(int owner, std::string text) const {
  std::uint64_t length = text.size();
  MPI_Bcast(&length, 1, MPI_UINT64_T, owner, comm_);
  text.resize(length);
  in_pieces(std::span(text),
            [&](char* data, int count) { MPI_Bcast(data, count, MPI_CHAR, owner, comm_); });
  return text;
}

bool Channel::has_message(int from, int tag) const {
  int found = 0;
  MPI_Iprobe(from, tag, comm_, &found, MPI_STATUS_IGNORE);
  return found != 0;
}

void Channel::heed_alarm() {
  if (has_message(MPI_ANY_SOURCE, alarm_tag)) roll_call();
}

// MPI cannot be relied on to cancel a send, so each message that was sent is received.
void Channel::discard_messages() {
  std::int64_t due = 0;
  MPI_Reduce_scatter_block(sent_.data(), &due, 1, MPI_INT64_T, MPI_SUM, comm_);
  for (std::vector<double> bin; received_ < due; ++received_) {
    MPI_Status next{};
    int count = 0;
    MPI_Probe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &next);
    MPI_Get_count(&next, MPI_DOUBLE, &count);
    bin.resize(count);
    MPI_Recv(bin.data(), count, MPI_DOUBLE, next.MPI_SOURCE, next.MPI_TAG, comm_,
             MPI_STATUS_IGNORE);
  }
  MPI_Waitall(static_cast<int>(sends_.size()), sends_.data(), MPI_STATUSES_IGNORE);
  sends_.clear();
  for (std::vector<Letter> bin; move_letters(bin);) bin.clear();
  MPI_Barrier(comm_);  // or a quick rank's next message could be taken for an old one
}

void Channel::throw_failure_of(int owner, const std::string& packed) {
  discard_messages();
  thrown_ = unpack_failure(text_of(owner, packed));
  std::rethrow_exception(thrown_);
}

}  // namespace rarefy

#endif
