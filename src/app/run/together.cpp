#include "app/run/together.hpp"

#include <string>

#include "base/core/errors.hpp"

namespace rarefy {

void together(const Communicator& ranks, const std::function<void()>& work) {
  if (ranks.size() == 1) return work();
  std::string failure;  // a letter for the kind, then the message
  try {
    work();
  } catch (const InputError& error) {
    failure = std::string("I") + error.what();
  } catch (const RunError& error) {
    failure = std::string("R") + error.what();
  }
  failure = ranks.first_text(failure);
  if (failure.starts_with('I')) throw InputError(failure.substr(1));
  if (failure.starts_with('R')) throw RunError(failure.substr(1));
}

void on_first_rank(const Communicator& ranks, const std::function<void()>& work) {
  together(ranks, [&] {
    if (ranks.rank() == 0) work();
  });
}

}  // namespace rarefy
