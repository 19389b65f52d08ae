#include "base/parallel/communicator.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <stdexcept>

#include "base/core/errors.hpp"
#include "base/parallel/channel.hpp"
#include "base/parallel/mpi.hpp"

namespace rarefy {
namespace {

/// What a rank has posted to itself, by tag and then in order.
class Mailbox {
 public:
  void post(std::span<const double> values, int tag) {
    letters_.emplace(tag, std::vector<double>(values.begin(), values.end()));
  }

  void receive(std::span<double> values, int tag) {
    const auto letter = letters_.lower_bound(tag);
    if (letter == letters_.end() || letter->first != tag ||
        letter->second.size() != values.size()) {
      throw std::logic_error("a rank waits for a message that it has not posted to itself");
    }
    std::ranges::copy(letter->second, values.begin());
    letters_.erase(letter);
  }

  void clear() { letters_.clear(); }

 private:
  std::multimap<int, std::vector<double>> letters_;
};

void require_sound_launch() {
  if (const std::string problem = mpi::launch_problem(); !problem.empty())
    throw InputError(problem);
}

}  // namespace

#ifdef RAREFY_HAS_MPI

namespace {

void max_or_nan(void* in, void* in_out, int* count, MPI_Datatype* /*type*/) {
  const auto* a = static_cast<const double*>(in);
  auto* b = static_cast<double*>(in_out);
  for (int i = 0; i < *count; ++i) {
    if (a[i] > b[i] || std::isnan(a[i])) b[i] = a[i];
  }
}

/// MPI_Allreduce does not promise every rank the same rounding.
void reduce_alike(const Channel& channel, std::span<double> values, MPI_Op op) {
  const bool root = channel.rank() == 0;
  in_pieces(values, [&](double* data, int count) {
    MPI_Reduce(root ? MPI_IN_PLACE : data, root ? data : nullptr, count, MPI_DOUBLE, op, 0,
               channel.comm());
    MPI_Bcast(data, count, MPI_DOUBLE, 0, channel.comm());
  });
}

}  // namespace

struct Communicator::Handle {
  std::unique_ptr<Channel> channel;  ///< null when alone
  int rank = 0;
  int size = 1;
  Mailbox mailbox;

  void adopt(MPI_Comm comm) {
    if (comm == MPI_COMM_NULL) return;
    channel = std::make_unique<Channel>(comm);
    rank = channel->rank();
    size = channel->size();
  }

  /// The communicator for a collective call, once every rank is known to be making it.
  [[nodiscard]] MPI_Comm gathered() const {
    channel->roll_call();
    return channel->comm();
  }
};

Communicator Communicator::world() {
  require_sound_launch();
  if (!mpi::running()) return {};
  // A copy, so that our messages never meet those of a program that calls the library.
  static const Communicator all = [] {
    Communicator copy;
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &comm);
    copy.handle_->adopt(comm);
    return copy;
  }();
  return all;
}

void Communicator::together(const std::function<void()>& work, const std::string& label) const {
  if (size() == 1) return work();
  try {
    work();
  } catch (...) {
    handle_->mailbox.clear();
    handle_->channel->fail(std::current_exception(), label);
  }
  handle_->channel->roll_call();
}

Communicator Communicator::first(int count) const {
  Communicator part;
  if (size() == 1) return part;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(handle_->gathered(), rank() < count ? 0 : MPI_UNDEFINED, rank(), &comm);
  part.handle_->adopt(comm);
  return part;
}

Communicator Communicator::on_this_node() const {
  Communicator part;
  if (size() == 1) return part;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_->gathered(), MPI_COMM_TYPE_SHARED, rank(), MPI_INFO_NULL, &comm);
  part.handle_->adopt(comm);
  return part;
}

void Communicator::sum(std::span<double> values) const {
  if (size() == 1) return;
  handle_->channel->roll_call();
  reduce_alike(*handle_->channel, values, MPI_SUM);
}

void Communicator::max(std::span<double> values) const {
  if (size() == 1) return;
  handle_->channel->roll_call();
  MPI_Op op = MPI_OP_NULL;
  MPI_Op_create(max_or_nan, /*commute=*/1, &op);
  reduce_alike(*handle_->channel, values, op);
  MPI_Op_free(&op);
}

std::vector<double> Communicator::join(std::span<const double> part) const {
  if (size() == 1) return {part.begin(), part.end()};
  const std::uint64_t mine = part.size();
  std::vector<std::uint64_t> counts(size());
  MPI_Allgather(&mine, 1, MPI_UINT64_T, counts.data(), 1, MPI_UINT64_T, handle_->gathered());
  std::vector<std::size_t> starts(size() + 1, 0);
  for (int r = 0; r < size(); ++r) starts[r + 1] = starts[r] + counts[r];

  std::vector<double> whole(starts.back());
  std::ranges::copy(part, whole.data() + starts[rank()]);
  MPI_Comm comm = handle_->gathered();  // again, since a rank may have had no room for the whole
  if (whole.size() <= INT32_MAX) {
    const std::vector<int> lengths(counts.begin(), counts.end());
    const std::vector<int> offsets(starts.begin(), starts.end());
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, whole.data(), lengths.data(), offsets.data(),
                   MPI_DOUBLE, comm);
    return whole;
  }
  for (int r = 0; r < size(); ++r) {
    in_pieces(std::span(whole).subspan(starts[r], counts[r]),
              [&](double* data, int count) { MPI_Bcast(data, count, MPI_DOUBLE, r, comm); });
  }
  return whole;
}

std::string Communicator::first_text(const std::string& text) const {
  if (size() == 1) return text;
  Channel& channel = *handle_->channel;
  channel.roll_call();
  const int owner = channel.lowest_rank_that(!text.empty());
  return owner == size() ? "" : channel.text_of(owner, text);
}

void Communicator::post(std::span<const double> values, int to, int tag) const {
  if (to == rank()) return handle_->mailbox.post(values, tag);
  in_pieces(values,
            [&](const double* data, int count) { handle_->channel->post(data, count, to, tag); });
}

void Communicator::receive(std::span<double> values, int from, int tag) const {
  if (from == rank()) return handle_->mailbox.receive(values, tag);
  in_pieces(values,
            [&](double* data, int count) { handle_->channel->receive(data, count, from, tag); });
}

void Communicator::finish_sends() const {
  if (size() > 1) handle_->channel->finish_sends();
}

Channel* Communicator::channel() const { return handle_->channel.get(); }

#else

struct Communicator::Handle {
  int rank = 0;
  int size = 1;
  Mailbox mailbox;
};

Communicator Communicator::world() {
  require_sound_launch();
  return {};
}

void Communicator::together(const std::function<void()>& work, const std::string& /*label*/) const {
  work();
}

Communicator Communicator::first(int /*count*/) const { return {}; }
Communicator Communicator::on_this_node() const { return {}; }
void Communicator::sum(std::span<double> /*values*/) const {}
void Communicator::max(std::span<double> /*values*/) const {}
std::string Communicator::first_text(const std::string& text) const { return text; }
void Communicator::finish_sends() const {}

std::vector<double> Communicator::join(std::span<const double> part) const {
  return {part.begin(), part.end()};
}

void Communicator::post(std::span<const double> values, int /*to*/, int tag) const {
  handle_->mailbox.post(values, tag);
}

void Communicator::receive(std::span<double> values, int /*from*/, int tag) const {
  handle_->mailbox.receive(values, tag);
}

#endif

Communicator::Communicator() : handle_(std::make_shared<Handle>()) {}
int Communicator::rank() const { return handle_->rank; }
int Communicator::size() const { return handle_->size; }

}  // namespace rarefy
