#include "base/parallel/mpi.hpp"

#include <fmt/format.h>

#include <array>

#include "base/core/errors.hpp"
#include "base/parallel/launcher.hpp"

#ifdef RAREFY_HAS_MPI
#include <mpi.h>
#endif

namespace rarefy::mpi {

#ifdef RAREFY_HAS_MPI

namespace {
bool started_here = false;
}  // namespace

bool start() {
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0 || !Launch::from_environment().has_others()) return false;
  int provided = 0;
  if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS) {
    throw RunError("MPI failed to start");
  }
  started_here = true;
  return true;
}

void stop() { MPI_Finalize(); }

bool running() {
  int started = 0;
  int stopped = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&stopped);
  return started != 0 && stopped == 0;
}

std::string launch_problem() {
  if (!started_here || !running()) return "";
  const Launch launch = Launch::from_environment();
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (launch.agrees_with(ranks)) return "";
  return fmt::format(
      "the launcher started several ranks ({0}), but MPI finds {1}, so the launcher belongs to "
      "another MPI; this rarefy uses {2}: start it with that MPI's mpirun, or with the srun --mpi "
      "option that suits it",
      launch.evidence, ranks, version());
}

std::string version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> buffer{};
  int length = 0;
  MPI_Get_library_version(buffer.data(), &length);
  std::string text;
  for (const char* next = buffer.data(); *next != '\0' && *next != ',' && *next != '\n'; ++next) {
    const bool blank = *next == ' ' || *next == '\t';  // MPICH lines its facts up in a column
    if (!blank || !text.ends_with(' ')) text += blank ? ' ' : *next;
  }
  return text;
}

#else

bool start() { return false; }
void stop() {}
bool running() { return false; }

std::string launch_problem() {
  if (!Launch::from_environment().has_others()) return "";
  return "this rarefy was built without MPI; start it without mpirun or srun";
}

std::string version() { return ""; }

#endif

}  // namespace rarefy::mpi
