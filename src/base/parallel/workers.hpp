#pragma once

#include <vector>

#include "base/parallel/space.hpp"

namespace rarefy {

/// One `Work` for each thread: the buffers that a kernel needs, allocated once.
template <class Work>
class Workers {
 public:
  /// make(index) returns one thread's.
  template <class Make>
  explicit Workers(const Make& make) {
    work_.reserve(tokens_.size());
    for (int index = 0; index < tokens_.size(); ++index) work_.push_back(make(index));
  }

  /// Calls action(index, work) for each index. Indices go to whichever thread is free, since their
  /// costs differ.
  template <class Action>
  void for_each(const char* label, int count, const Action& action) {
    Kokkos::parallel_for(label, DynamicRange(0, count).set_chunk_size(1), [&](int index) {
      const int token = tokens_.acquire();
      action(index, work_[token]);
      tokens_.release(token);
    });
  }

  [[nodiscard]] std::vector<Work>& all() { return work_; }
  [[nodiscard]] const std::vector<Work>& all() const { return work_; }

 private:
  Kokkos::Experimental::UniqueToken<Space> tokens_;
  std::vector<Work> work_;
};

/// How many there are: the index that `make` is given is below this.
inline int worker_count() { return Kokkos::Experimental::UniqueToken<Space>().size(); }

}  // namespace rarefy
