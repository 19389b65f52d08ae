#pragma once

#include "base/parallel/communicator.hpp"
#include "base/parallel/threads.hpp"
#include "rarefy/start.hpp"

namespace rarefy {

/// For a host program's call: starts the library if need be, takes a turn at its threads, and
/// calls work(ranks) on all the ranks or, unless `shared`, on this one alone.
template <class Work>
void on_ranks(bool shared, const Work& work) {
  const auto choose = [&] { return shared ? Communicator::world() : Communicator(); };
  with_thread_pool([&] {
    choose().together([] { start(); });  // each rank alone, unless MPI is running already
    const Communicator ranks = choose();
    ranks.together([&] { work(ranks); });
  });
}

}  // namespace rarefy
