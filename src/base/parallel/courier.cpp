#include "base/parallel/courier.hpp"

#include <new>
#include <stdexcept>
#include <utility>

#include "base/parallel/channel.hpp"

namespace rarefy {

Courier::Courier(Communicator ranks) : ranks_(std::move(ranks)) {}

void Courier::expect(int from, int count) {
  if (count > 0) due_[from] += count;
}

std::vector<Letter> Courier::take(bool wait) {
  for (busy_ = move(); wait && come_.empty(); busy_ = move()) {
    if (!busy_ && due_.empty()) throw std::logic_error("a rank waits for a letter that is not due");
    heed_alarm();
  }
  return std::exchange(come_, {});
}

void Courier::finish() {
  for (busy_ = move(); busy_; busy_ = move()) heed_alarm();
}

void Courier::keep_moving() {
  // A look costs about a microsecond.
  constexpr std::chrono::microseconds between_looks(500);
  if (std::this_thread::get_id() != thread_ || (!busy_ && due_.empty())) return;
  const auto now = std::chrono::steady_clock::now();
  if (!busy_ && now < next_look_) return;
  next_look_ = now + between_looks;
  try {
    busy_ = move();
  } catch (const std::bad_alloc&) {
    busy_ = false;  // take() will meet it again
  }
}

#ifdef RAREFY_HAS_MPI

void Courier::send(Letter letter, int to) {
  if (to == ranks_.rank()) return come_.push_back(std::move(letter));
  ranks_.channel()->send_letter(std::move(letter), to);
  busy_ = true;
}

bool Courier::move() {
  Channel* channel = ranks_.channel();
  if (channel == nullptr) return false;
  for (auto& [from, count] : due_) {
    while (count > 0 && channel->accept_letter(from)) --count;
  }
  std::erase_if(due_, [](const auto& entry) { return entry.second == 0; });
  return channel->move_letters(come_);
}

void Courier::heed_alarm() { ranks_.channel()->heed_alarm(); }

#else

void Courier::send(Letter letter, int /*to*/) { come_.push_back(std::move(letter)); }
bool Courier::move() { return false; }
void Courier::heed_alarm() {}

#endif

}  // namespace rarefy
