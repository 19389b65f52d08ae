#include "base/parallel/communicator.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <stdexcept>

#include "base/parallel/mpi.hpp"

#ifdef RAREFY_HAS_MPI
#include <mpi.h>
#endif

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

 private:
  std::multimap<int, std::vector<double>> letters_;
};

}  // namespace

#ifdef RAREFY_HAS_MPI

namespace {

/// Calls act(data, count) on pieces that an int can count; once for an empty array.
template <class Value, class Act>
void in_pieces(std::span<Value> values, Act act) {
  constexpr std::size_t longest = std::size_t{1} << 27;
  do {
    const std::size_t count = std::min(values.size(), longest);
    act(values.data(), static_cast<int>(count));
    values = values.subspan(count);
  } while (!values.empty());
}

void max_or_nan(void* in, void* in_out, int* count, MPI_Datatype* /*type*/) {
  const auto* a = static_cast<const double*>(in);
  auto* b = static_cast<double*>(in_out);
  for (int i = 0; i < *count; ++i) {
    if (a[i] > b[i] || std::isnan(a[i])) b[i] = a[i];
  }
}

}  // namespace

struct Communicator::Handle {
  MPI_Comm comm = MPI_COMM_NULL;  ///< null when alone
  int rank = 0;
  int size = 1;
  std::vector<MPI_Request> sends;
  Mailbox mailbox;

  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (comm != MPI_COMM_NULL && comm != MPI_COMM_WORLD && mpi::running()) MPI_Comm_free(&comm);
  }

  void adopt(MPI_Comm other) {
    comm = other;
    if (comm == MPI_COMM_NULL) return;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
  }

  /// MPI_Allreduce does not promise every rank the same rounding.
  void reduce(std::span<double> values, MPI_Op op) const {
    in_pieces(values, [&](double* data, int count) {
      MPI_Reduce(rank == 0 ? MPI_IN_PLACE : data, rank == 0 ? data : nullptr, count, MPI_DOUBLE, op,
                 0, comm);
      MPI_Bcast(data, count, MPI_DOUBLE, 0, comm);
    });
  }
};

Communicator Communicator::world() {
  Communicator all;
  if (mpi::running()) all.handle_->adopt(MPI_COMM_WORLD);
  return all;
}

Communicator Communicator::first(int count) const {
  Communicator part;
  if (size() == 1) return part;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(handle_->comm, rank() < count ? 0 : MPI_UNDEFINED, rank(), &comm);
  part.handle_->adopt(comm);
  return part;
}

Communicator Communicator::on_this_node() const {
  Communicator part;
  if (size() == 1) return part;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_->comm, MPI_COMM_TYPE_SHARED, rank(), MPI_INFO_NULL, &comm);
  part.handle_->adopt(comm);
  return part;
}

void Communicator::sum(std::span<double> values) const {
  if (size() > 1) handle_->reduce(values, MPI_SUM);
}

void Communicator::max(std::span<double> values) const {
  if (size() == 1) return;
  MPI_Op op = MPI_OP_NULL;
  MPI_Op_create(max_or_nan, /*commute=*/1, &op);
  handle_->reduce(values, op);
  MPI_Op_free(&op);
}

std::vector<double> Communicator::join(std::span<const double> part) const {
  if (size() == 1) return {part.begin(), part.end()};
  const std::uint64_t mine = part.size();
  std::vector<std::uint64_t> counts(size());
  MPI_Allgather(&mine, 1, MPI_UINT64_T, counts.data(), 1, MPI_UINT64_T, handle_->comm);
  std::vector<std::size_t> starts(size() + 1, 0);
  for (int r = 0; r < size(); ++r) starts[r + 1] = starts[r] + counts[r];

  std::vector<double> whole(starts.back());
  std::ranges::copy(part, whole.data() + starts[rank()]);
  if (whole.size() <= INT32_MAX) {
    const std::vector<int> lengths(counts.begin(), counts.end());
    const std::vector<int> offsets(starts.begin(), starts.end());
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, whole.data(), lengths.data(), offsets.data(),
                   MPI_DOUBLE, handle_->comm);
    return whole;
  }
  for (int r = 0; r < size(); ++r) {
    in_pieces(std::span(whole).subspan(starts[r], counts[r]), [&](double* data, int count) {
      MPI_Bcast(data, count, MPI_DOUBLE, r, handle_->comm);
    });
  }
  return whole;
}

std::string Communicator::first_text(const std::string& text) const {
  if (size() == 1) return text;
  int owner = text.empty() ? size() : rank();
  MPI_Allreduce(MPI_IN_PLACE, &owner, 1, MPI_INT, MPI_MIN, handle_->comm);
  if (owner == size()) return "";
  std::uint64_t length = text.size();
  MPI_Bcast(&length, 1, MPI_UINT64_T, owner, handle_->comm);
  std::string shared = text;
  shared.resize(length);
  in_pieces(std::span(shared),
            [&](char* data, int count) { MPI_Bcast(data, count, MPI_CHAR, owner, handle_->comm); });
  return shared;
}

void Communicator::post(std::span<const double> values, int to, int tag) const {
  if (to == rank()) return handle_->mailbox.post(values, tag);
  in_pieces(values, [&](const double* data, int count) {
    MPI_Isend(data, count, MPI_DOUBLE, to, tag, handle_->comm, &handle_->sends.emplace_back());
  });
}

void Communicator::receive(std::span<double> values, int from, int tag) const {
  if (from == rank()) return handle_->mailbox.receive(values, tag);
  in_pieces(values, [&](double* data, int count) {
    MPI_Recv(data, count, MPI_DOUBLE, from, tag, handle_->comm, MPI_STATUS_IGNORE);
  });
}

void Communicator::finish_sends() const {
  auto& sends = handle_->sends;
  if (sends.empty()) return;
  MPI_Waitall(static_cast<int>(sends.size()), sends.data(), MPI_STATUSES_IGNORE);
  sends.clear();
}

#else

struct Communicator::Handle {
  int rank = 0;
  int size = 1;
  Mailbox mailbox;
};

Communicator Communicator::world() { return {}; }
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
