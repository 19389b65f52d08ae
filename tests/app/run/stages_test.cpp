#include <gmock/gmock.h>

#include <functional>
#include <stdexcept>

#include "app/run/fake_solver.hpp"
#include "io/checkpoint/shared_folder.hpp"
#include "io/output/scratch_folder.hpp"

namespace rarefy {
namespace {

using Stage = std::function<void(const std::string&)>;

/// Names each call to `stage` before it passes the call on.
class WatchedSolver final : public Solver {
 public:
  WatchedSolver(std::unique_ptr<Solver> solver, Stage stage)
      : solver_(std::move(solver)), stage_(std::move(stage)) {}

  void advance() override { at("step").advance(); }
  [[nodiscard]] bool finished() const override { return solver_->finished(); }
  [[nodiscard]] bool at_output_time() const override { return solver_->at_output_time(); }
  [[nodiscard]] bool broken() const override { return solver_->broken(); }
  [[nodiscard]] SolverProgress progress() const override { return at("progress").progress(); }
  Fields fields() override { return at("fields").fields(); }
  Summary summary() override { return at("summary").summary(); }
  [[nodiscard]] const History& history() const override { return at("history").history(); }
  std::vector<DistributionSample> distributions() override { return at("samples").distributions(); }
  void start_from(const Fields& fields) override { at("start").start_from(fields); }
  void save(ArchiveWriter& archive) override { at("save").save(archive); }
  void load(ArchiveReader& archive) override { at("load").load(archive); }

 private:
  [[nodiscard]] Solver& at(const std::string& name) const {
    stage_(name);
    return *solver_;
  }

  std::unique_ptr<Solver> solver_;
  Stage stage_;
};

Numerics watched_numerics(const Stage& stage) {
  const Numerics plain = fake_numerics();
  Numerics watched = plain;
  watched.plan = [=](const auto&... arguments) {
    stage("plan");
    return plain.plan(arguments...);
  };
  watched.make_solver = [=](const auto&... arguments) {
    stage("build");
    return std::make_unique<WatchedSolver>(plain.make_solver(arguments...), stage);
  };
  watched.useful_ranks = [](const auto&) { return 2; };  // so that a third is idle
  return watched;
}

TEST(RunOnRanks, AnErrorOnOneRankAtAnyStageEndsAllWithItsMessage) {
  const Communicator world = Communicator::world();
  const Fields start = drive(fake_case(), {}, fake_numerics()).fields;
  for (int culprit = 0; culprit < std::min(2, world.size()); ++culprit) {
    const SharedFolder folder;
    RunOptions options;
    options.folder = folder / "out";
    options.ranks = world;
    options.start_from = start;
    const auto message_after = [&](const std::string& fatal) {
      const Numerics numerics = watched_numerics([&](const std::string& stage) {
        if (stage == fatal && world.rank() == culprit) throw std::domain_error(stage);
      });
      return thrown_by<std::exception>([&] { drive(fake_case(), options, numerics); });
    };
    for (const char* stage : {"plan", "build", "start", "progress", "step", "fields", "history",
                              "summary", "samples", "save"}) {
      EXPECT_EQ(message_after(stage), stage);
    }
    EXPECT_EQ(message_after("none"), "nothing was thrown");
    options.resume = true;
    EXPECT_EQ(message_after("load"), "load");
  }
}

}  // namespace
}  // namespace rarefy
