#include "app/run/run.hpp"

#include "app/run/drive.hpp"

namespace rarefy {

RunResult run_case(const Case& problem, const RunOptions& options) {
  return drive(problem, options, real_numerics());
}

}  // namespace rarefy
