#include "app/run/together.hpp"

namespace rarefy {

void together(const Communicator& ranks, const std::function<void()>& work) {
  ranks.together(work);
}

void on_first_rank(const Communicator& ranks, const std::function<void()>& work) {
  ranks.together([&] {
    if (ranks.rank() == 0) work();
  });
}

}  // namespace rarefy
