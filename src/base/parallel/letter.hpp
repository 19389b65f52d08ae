#pragma once

#include <cstddef>
#include <memory>

#include "base/core/aligned.hpp"

namespace rarefy {

/// A message that owns its words. They start on a cache line, and are not set.
class Letter {
 public:
  Letter() = default;
  explicit Letter(std::size_t size)
      : words_(LineAllocator<double>().allocate(size + 1)), size_(size) {}

  [[nodiscard]] double* data() const { return words_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Keeps only the first words. The label must be set again.
  void shorten(std::size_t size) { size_ = size; }

  /// It travels in one more word, and tells the receiver what the rest is.
  [[nodiscard]] std::ptrdiff_t label() const { return static_cast<std::ptrdiff_t>(data()[size_]); }
  void set_label(std::ptrdiff_t label) const { data()[size_] = static_cast<double>(label); }

 private:
  struct Release {
    void operator()(double* words) const { LineAllocator<double>().deallocate(words, 0); }
  };

  std::unique_ptr<double, Release> words_;
  std::size_t size_ = 0;
};

}  // namespace rarefy
