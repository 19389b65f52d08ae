#pragma once

#include <optional>
#include <string>

namespace rarefy {

/// What mpirun, srun or their like has told this process through its environment.
struct Launch {
  std::optional<int> size;
  std::optional<int> rank;
  std::string evidence;  ///< such as "PMI_SIZE=4"; empty if there is no launcher

  static Launch from_environment();

  /// MPI_Init takes longer than a small run, so it is called only when it has other ranks to find.
  [[nodiscard]] bool has_others() const { return size ? *size > 1 : rank.has_value(); }

  /// False if MPI found another number of ranks, as it does under the launcher of another MPI.
  [[nodiscard]] bool agrees_with(int ranks) const {
    return size ? *size == ranks : rank.value_or(0) < ranks;
  }
};

}  // namespace rarefy
