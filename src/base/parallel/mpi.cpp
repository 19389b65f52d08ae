#include "base/parallel/mpi.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <string_view>
#include <thread>

#include "base/core/errors.hpp"

#ifdef RAREFY_HAS_MPI
#include <mpi.h>
#endif

namespace rarefy::mpi {
namespace {

/// MPI_Init takes longer than a small run, so it is called only when it has other ranks to find.
bool launched_with_others() {
  for (const char* name :
       {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  constexpr std::array ranks = {"PMIX_RANK", "PMI_RANK", "PALS_RANKID", "ALPS_APP_PE"};
  return std::ranges::any_of(ranks, [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

#ifdef RAREFY_HAS_MPI

namespace {
MPI_Comm meeting_place = MPI_COMM_NULL;
}  // namespace

bool start() {
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0 || !launched_with_others()) return false;
  // On one machine Open MPI need not spend a quarter of a second looking for network adapters.
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (all != nullptr && here != nullptr && std::string(all) == here)
    setenv("OMPI_MCA_pml", "ob1", /*replace=*/0);
  int provided = 0;
  if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS) {
    throw RunError("MPI failed to start");
  }
  MPI_Comm_dup(MPI_COMM_WORLD, &meeting_place);
  return true;
}

void stop() {
  MPI_Comm_free(&meeting_place);
  MPI_Finalize();
}

bool all_arrive(double seconds) {
  if (meeting_place == MPI_COMM_NULL) return true;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(meeting_place, &barrier);
  const double deadline = MPI_Wtime() + seconds;
  while (MPI_Wtime() < deadline) {
    int done = 0;
    MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return false;
}

bool running() {
  int started = 0;
  int stopped = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&stopped);
  return started != 0 && stopped == 0;
}

void abort(int status) {
  if (running()) MPI_Abort(MPI_COMM_WORLD, status);
}

std::string version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> buffer{};
  int length = 0;
  MPI_Get_library_version(buffer.data(), &length);
  const std::string text(buffer.data());
  return text.substr(0, text.find_first_of(",\n"));
}

#else

bool start() {
  if (launched_with_others()) {
    throw InputError("this rarefy was built without MPI; start it without mpirun or srun");
  }
  return false;
}

void stop() {}
bool all_arrive(double /*seconds*/) { return true; }
bool running() { return false; }
void abort(int /*status*/) {}
std::string version() { return ""; }

#endif

}  // namespace rarefy::mpi
