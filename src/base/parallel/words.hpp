#pragma once

#include <span>

namespace rarefy {

/// The storage of a contiguous array as 8-byte words, which messages and checkpoints carry bit for
/// bit. Its size in bytes must be a multiple of 8.
template <class Array>
std::span<double> as_words(const Array& array) {
  return {reinterpret_cast<double*>(array.data()),
          array.size() * sizeof(*array.data()) / sizeof(double)};
}

}  // namespace rarefy
