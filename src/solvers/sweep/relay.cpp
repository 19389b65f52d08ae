#include "solvers/sweep/relay.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace rarefy {

Relay::Relay(const BoxBlocks& blocks, const BoxRoute& route, const Communicator& ranks,
             std::size_t face_bytes)
    : blocks_(blocks),
      route_(route),
      alone_(ranks.size() == 1),
      face_bytes_(face_bytes),
      courier_(ranks),
      unfinished_(route.legs().size()) {
  for (int block = 0; block < std::ssize(blocks.blocks); ++block) {
    for (int leg = 0; leg < std::ssize(route.legs()); ++leg) {
      if (route.legs()[leg].octant != blocks.blocks[block].octant) continue;
      const std::vector<BoxRoute::Handover>& inputs = route.legs()[leg].inputs;
      for (int input = 0; input < std::ssize(inputs); ++input) {
        takers_[label_of(inputs[input], block)] = {static_cast<int>(entries_.size()), input};
        if (inputs[input].rank != ranks.rank()) courier_.expect(inputs[input].rank);
      }
      const bool first = entries_.empty() || entries_.back().task.block != block;
      entries_.push_back({{block, leg, first, std::vector<Letter>(inputs.size())},
                          static_cast<int>(inputs.size())});
      ++unfinished_[leg];
    }
  }
}

bool Relay::ready(int index) const {
  const Entry& entry = entries_[index];
  return !entry.done && entry.missing == 0 && (entry.task.first || entries_[index - 1].done) &&
         std::ranges::all_of(leg_of(index).mirrored,
                             [&](int leg) { return unfinished_[leg] == 0; });
}

void Relay::take_letters(bool wait) {
  for (Letter& letter : courier_.take(wait)) {
    const auto [index, input] = takers_.at(letter.label());
    entries_[index].task.inputs[input] = std::move(letter);
    --entries_[index].missing;
  }
}

// What others wait for goes first. But a few tasks in hand are enough to keep this rank busy, and
// the inputs of more would only fill its memory.
void Relay::choose(int threads) {
  constexpr int tasks_in_hand = 2;
  for (int index = 0; index < std::ssize(entries_); ++index) {
    if (ready(index)) chosen_.push_back(index);
  }
  const auto fed = [&](int index) { return !leg_of(index).inputs.empty(); };
  const bool crowded = std::ranges::count_if(chosen_, fed) > tasks_in_hand * threads;
  std::ranges::stable_sort(chosen_, std::greater{}, [&](int index) {
    return std::tuple{crowded && fed(index), leg_of(index).lead};
  });
  const std::size_t most = threads > 1 ? 2 * threads : 1;
  if (!alone_ && chosen_.size() > most) chosen_.resize(most);
  std::ranges::stable_sort(chosen_, std::greater{}, [&](int index) {
    return leg_of(index).visits.size() * blocks_.blocks[entries_[index].task.block].values;
  });
}

void Relay::close(int index) {
  Task& task = entries_[index].task;
  task.inputs.clear();
  for (std::size_t i = 0; i < task.outputs.size(); ++i)
    courier_.send(std::move(task.outputs[i]), leg_of(index).outputs[i].rank);
  entries_[index].done = true;
  --unfinished_[task.leg];
  ++done_;
}

const std::vector<const Relay::Task*>& Relay::next(int threads) {
  for (const int index : std::exchange(chosen_, {})) close(index);
  batch_.clear();
  for (bool wait = false; chosen_.empty() && done_ < entries_.size(); wait = true) {
    take_letters(wait);
    choose(threads);
  }
  if (chosen_.empty()) courier_.finish();
  for (const int index : chosen_) {
    Task& task = entries_[index].task;
    const std::size_t bytes = face_bytes_ * blocks_.blocks[task.block].values;
    for (const BoxRoute::Handover& output : leg_of(index).outputs) {
      task.outputs.emplace_back(output.faces * bytes / sizeof(double))
          .set_label(label_of(output, task.block));
    }
    batch_.push_back(&task);
  }
  return batch_;
}

}  // namespace rarefy
