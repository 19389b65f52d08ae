#include "solvers/steady/shared_collisions.hpp"

#include <algorithm>
#include <cstring>
#include <deque>
#include <map>
#include <numeric>

#include "base/parallel/courier.hpp"
#include "base/parallel/reduce.hpp"
#include "solvers/steady/collision_jobs.hpp"

namespace rarefy {
namespace {

/// The seconds between two pulses, at which all ranks meet.
constexpr double round_seconds = 0.5;
/// A letter holds about this much, but enough rows for every thread to have some.
constexpr std::size_t letter_bytes = 1 << 19, rows_for_thread = 2;
/// The unanswered letters to one rank: one in its hands, and one on the way.
constexpr int letters_ahead = 2;

/// The rows that one round has for this rank.
struct Round {
  std::vector<int> own;
  std::map<int, std::vector<int>> sent;  ///< by the rank that takes them
  std::map<int, int> taken;              ///< how many, by their owner
};

/// Each rank's jobs are dealt out to the rounds by cost, with like ones together.
std::vector<Round> rounds_of(const std::vector<Job>& jobs, const Communicator& ranks, int threads) {
  const std::vector<int> doers = assign_jobs(jobs, ranks.size());
  std::vector<double> loads(ranks.size()), done(ranks.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) loads[doers[job]] += jobs[job].cost;
  std::vector<Round> rounds(1 +
                            static_cast<int>(std::ranges::max(loads) / threads / round_seconds));
  std::vector<int> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int job) { return jobs[job].cost; });
  const int self = ranks.rank();
  const auto first = std::ranges::find(jobs, self, &Job::owner) - jobs.begin();
  for (const int job : order) {
    const int doer = doers[job], owner = jobs[job].owner, row = static_cast<int>(job - first);
    const double share = (done[doer] + jobs[job].cost / 2) / loads[doer];
    done[doer] += jobs[job].cost;
    Round& round = rounds[static_cast<std::size_t>(share * static_cast<double>(rounds.size()))];
    if (owner == self) {
      (doer == self ? round.own : round.sent[doer]).push_back(row);
    } else if (doer == self) {
      ++round.taken[owner];
    }
  }
  return rounds;
}

class Sharer {
 public:
  Sharer(const Communicator& ranks, CollisionModel& collisions, const ErrorBudget& budget,
         const CollisionRows& rows, const UseRate& use, int threads)
      : rank_(ranks.rank()),
        courier_(ranks),
        collisions_(collisions),
        budget_(budget),
        rows_(rows),
        use_(use),
        answer_words_(rows.results.extent(1) + rows.records.words_of_point()),
        row_words_(answer_words_ + rows.f.extent(1)),
        batch_(std::max(threads > 1 ? rows_for_thread * threads : 1,
                        letter_bytes / (row_words_ * sizeof(double)))) {}

  // Others' rows go first, since their owners wait for them.
  void work_through(const Round& round) {
    int letters = 0;
    const auto expect = [&](int rank, std::size_t rows) {
      const auto count = static_cast<int>((rows + batch_ - 1) / batch_);
      courier_.expect(rank, count);
      letters += count;
    };
    for (const auto& [rank, count] : round.taken) expect(rank, count);
    for (const auto& [rank, rows] : round.sent) {
      expect(rank, rows.size());
      unsent_[rank] = rows;
      for (int letter = 0; letter < letters_ahead; ++letter) send_next(rank);
    }
    std::span<const int> own(round.own);
    std::deque<Letter> guests;
    while (letters > 0 || !guests.empty()) {
      for (Letter& letter : courier_.take(/*wait=*/own.empty() && guests.empty())) {
        --letters;
        letter.label() < 0 ? guests.push_back(std::move(letter)) : take_answer(letter);
      }
      if (!guests.empty()) {
        answer(std::move(guests.front()));
        guests.pop_front();
      } else if (!own.empty()) {
        evaluate(rows_, take_batch(own));
      }
    }
    if (!own.empty()) evaluate(rows_, own);
    courier_.finish();
  }

 private:
  /// Rows that are away, and who has them.
  struct Errand {
    int rank = 0;
    std::span<const int> rows;
  };

  std::span<const int> take_batch(std::span<const int>& rows) const {
    const std::span<const int> first = rows.first(std::min(batch_, rows.size()));
    rows = rows.subspan(first.size());
    return first;
  }

  void evaluate(const CollisionRows& rows, std::optional<std::span<const int>> chosen) {
    const auto use = [&](int row, const PointRate& rate) {
      use_(&rows.f(row, 0), rate, &rows.results(row, 0));
      courier_.keep_moving();
    };
    collisions_.evaluate(rows.f, rows.records, budget_, use, chosen);
  }

  /// After the number of its errand, a letter has the results and the records; and then f, unless
  /// it is the answer.
  [[nodiscard]] CollisionRows rows_in(const Letter& letter, std::size_t count) const {
    double* first = letter.data() + 1;
    return {Distribution(first + count * answer_words_, count, rows_.f.extent(1)),
            CollisionRecords(rows_.records, count, first + count * rows_.results.extent(1)),
            Distribution(first, count, rows_.results.extent(1))};
  }

  static void copy_answer(const CollisionRows& from, int source, const CollisionRows& to, int row) {
    std::copy_n(&from.results(source, 0), from.results.extent(1), &to.results(row, 0));
    to.records.copy(row, from.records, source);
  }

  // A label below 0 names the owner; an answer's is 0.
  void send_next(int rank) {
    const std::span<const int> rows = take_batch(unsent_[rank]);
    if (rows.empty()) return;
    Letter letter(1 + rows.size() * row_words_);
    *letter.data() = static_cast<double>(errands_.size());
    letter.set_label(-1 - rank_);
    errands_.push_back({rank, rows});
    const CollisionRows packed = rows_in(letter, rows.size());
    Kokkos::parallel_for("collision::send", EvenRange(0, static_cast<int>(rows.size())),
                         [&](int i) {
                           copy_answer(rows_, rows[i], packed, i);
                           std::copy_n(&rows_.f(rows[i], 0), rows_.f.extent(1), &packed.f(i, 0));
                         });
    courier_.send(std::move(letter), rank);
  }

  void answer(Letter letter) {
    const std::size_t count = (letter.size() - 1) / row_words_;
    const auto owner = static_cast<int>(-1 - letter.label());
    evaluate(rows_in(letter, count), std::nullopt);
    letter.shorten(1 + count * answer_words_);
    letter.set_label(0);
    courier_.send(std::move(letter), owner);
  }

  void take_answer(const Letter& letter) {
    const Errand errand = errands_[static_cast<std::size_t>(*letter.data())];
    const CollisionRows packed = rows_in(letter, errand.rows.size());
    Kokkos::parallel_for("collision::return", EvenRange(0, static_cast<int>(errand.rows.size())),
                         [&](int i) { copy_answer(packed, i, rows_, errand.rows[i]); });
    send_next(errand.rank);
  }

  int rank_;
  Courier courier_;
  CollisionModel& collisions_;
  const ErrorBudget& budget_;
  const CollisionRows& rows_;
  const UseRate& use_;
  std::size_t answer_words_, row_words_, batch_;
  std::map<int, std::span<const int>> unsent_;
  std::vector<Errand> errands_;
};

}  // namespace

void evaluate_together(const Communicator& ranks, const PhaseSpace& phase,
                       CollisionModel& collisions, const ErrorBudget& budget,
                       const CollisionRows& rows, const UseRate& use, const Pulse& pulse) {
  int threads = worker_count();
  take_largest(ranks, threads);
  const std::vector<Job> jobs =
      collision_jobs(ranks, phase, collisions.plan(), budget,
                     ranks.size() > 1 ? collisions.foresee(rows.f, rows.records, budget)
                                      : collisions.usual_efforts(rows.records, budget));
  Sharer sharer(ranks, collisions, budget, rows, use, threads);
  for (const Round& round : rounds_of(jobs, ranks, threads)) {
    pulse();
    sharer.work_through(round);
  }
}

}  // namespace rarefy
