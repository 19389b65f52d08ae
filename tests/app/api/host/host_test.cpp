#include <gtest/gtest.h>
#include <omp.h>

#include <cmath>
#include <future>
#include <rarefy/rarefy.hpp>
#include <thread>
#include <tuple>
#include <vector>

namespace {

using Values = std::vector<double>;

rarefy::Simulation small_tube() {
  return rarefy::Simulation::from_yaml(R"(
units: reduced
gas: {model: hard-sphere, knudsen: 0.1}
domain: {x: {from: 0, to: 1, cells: 8}}
initial: [{number_density: 1}, {x: [0.5, 1], number_density: 0.5}]
boundaries: {x_min: {type: specular}, x_max: {type: specular}}
solve: {end_time: 0.02}
accuracy: draft
)");
}

Values solve() { return small_tube().run().field("number_density"); }

Values collide(rarefy::Collisions& collisions) {
  Values f(collisions.size()), q(collisions.size());
  for (std::size_t node = 0; node < f.size(); ++node) f[node] = 1 + std::sin(node);
  collisions.evaluate(f, q);
  return q;
}

template <class Work>
auto on_a_new_thread(Work work) {
  return std::async(std::launch::async, work).get();
}

TEST(Host, MayCallFromThreadsOtherThanTheFirst) {
  rarefy::start(2);
  const Values expected = solve();
  EXPECT_EQ(on_a_new_thread(solve), expected);

  auto collisions = rarefy::Collisions::of_gas("argon", {.half_width = 2000, .modes = 12});
  const Values q = on_a_new_thread([&] { return collide(collisions); });
  EXPECT_EQ(q, collide(collisions));
}

TEST(Host, MayStartOnAThreadThatThenEnds) {
  const Values expected = on_a_new_thread([] {
    rarefy::start(2);
    return solve();
  });
  EXPECT_EQ(solve(), expected);
}

TEST(Host, MayCallFromEveryThreadOfItsOwnParallelRegion) {
  std::vector<Values> results(3);
#pragma omp parallel for num_threads(3)
  for (int i = 0; i < 3; ++i) results[i] = solve();
  EXPECT_EQ(results, std::vector(3, solve()));
}

TEST(Host, KeepsItsOpenMpSettingsWhichDoNotChangeTheAnswer) {
  const auto settings = [] {
    return std::tuple(omp_get_max_threads(), omp_get_dynamic(), omp_get_max_active_levels());
  };
  omp_set_num_threads(5);
  omp_set_dynamic(1);
  omp_set_max_active_levels(0);  // every region of the host's has one thread
  const auto before = settings();
  const auto caller = std::this_thread::get_id();

  EXPECT_EQ(rarefy::start(2), 2);
  EXPECT_EQ(settings(), before);
  int calls = 0;
  const auto solution = small_tube().run({.progress = [&](const rarefy::RunProgress&) {
    ++calls;
    EXPECT_EQ(settings(), before);
    EXPECT_EQ(std::this_thread::get_id(), caller);
  }});
  EXPECT_GT(calls, 1);
  EXPECT_THROW(small_tube().set("gas", "none").run(), rarefy::InputError);
  EXPECT_EQ(settings(), before);
  EXPECT_EQ(solution.field("number_density"), on_a_new_thread(solve));
}

struct Cancelled {};

/// Rank 0 calls the callbacks, and gets their exception back. The others get a RunError.
template <class Error>
void expect_all_to_end(const rarefy::RunSettings& settings) {
  bool called = false;
  small_tube().run({.progress = [&](const rarefy::RunProgress&) { called = true; }});
  if (called) {
    EXPECT_THROW(small_tube().run(settings), Error);
  } else {
    EXPECT_THROW(small_tube().run(settings), rarefy::RunError);
  }
}

TEST(HostOnRanks, AnExceptionOfAnyTypeFromACallbackEndsAllAndTheyCanGoOn) {
  const Values expected = on_a_new_thread(solve);
  expect_all_to_end<Cancelled>({.progress = [](const rarefy::RunProgress& now) {
    if (now.steps == 1) throw Cancelled();
  }});
  expect_all_to_end<std::logic_error>(
      {.should_stop = []() -> bool { throw std::logic_error(""); }});
  EXPECT_EQ(solve(), expected);
}

}  // namespace
