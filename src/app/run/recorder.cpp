#include "app/run/recorder.hpp"

#include <algorithm>
#include <utility>

#include "app/run/together.hpp"
#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/tables.hpp"
#include "io/result/presence.hpp"
#include "io/result/superpose.hpp"
#include "setup/plan/storage.hpp"

namespace rarefy {
namespace {

/// Rewriting fields.pvd after each of many quick snapshots would take quadratic time.
constexpr double seconds_between_series = 0.5;

/// A run shorter than this is quicker to repeat after a power cut than it is worth waiting for the
/// disk at the end of every one.
constexpr double seconds_worth_flushing = 60;

}  // namespace

Recorder::Recorder(std::filesystem::path path, ResultFolder* folder, const Case& planned,
                   const Plan& plan, RunRecord record, Camera camera, Communicator ranks)
    : path_(std::move(path)),
      folder_(folder),
      planned_(planned),
      plan_(plan),
      record_(std::move(record)),
      camera_(std::move(camera)),
      ranks_(std::move(ranks)) {
  on_first_rank(ranks_, [&] {
    folder_->begin(record_.requested_case, record_.planned_case, record_.snapshots);
  });
}

void Recorder::snapshot(const Fields& fields) {
  std::vector<Snapshot>& series = record_.snapshots;
  // ParaView would merge two entries of one time. A resumed run may have this one already.
  if (!series.empty() && fields.time <= series.back().time) {
    if (!planned_.solve.steady) return;
    series.pop_back();
  }
  const Snapshot entry{series.empty() ? 0 : series.back().index + 1, fields.time,
                       piece_count(fields, ranks_.size())};
  if (entry.pieces > 1) {
    on_first_rank(ranks_, [&] {
      std::vector<std::string> names(entry.pieces);
      for (int piece = 0; piece < entry.pieces; ++piece) {
        names[piece] = file_names::snapshot_piece(entry.index, piece);
      }
      folder_->claim(names);
    });
    together(ranks_, [&] {
      if (ranks_.rank() >= entry.pieces) return;
      write_file(path_ / file_names::snapshot_piece(entry.index, ranks_.rank()),
                 fields_vtr(fields, ranks_.rank(), entry.pieces));
    });
  }
  series.push_back(entry);
  on_first_rank(ranks_, [&] {
    folder_->write(file_names::snapshot(entry.index, entry.pieces),
                   fields.unstructured() ? fields_vtu(fields)
                   : entry.pieces > 1    ? fields_pvtr(fields, entry)
                                         : fields_vtr(fields));
    if (!since_series_ || since_series_->seconds() > seconds_between_series) write_series();
  });
}

bool Recorder::films() const { return planned_.dimensions() == 1 && !planned_.solve.steady; }

void Recorder::film(Solver& solver) {
  const std::int64_t step = solver.progress().steps;
  if (films() && camera_.wants(step) && !solver.broken()) camera_.take(step, solver.fields());
}

RunCourse Recorder::course(const RunResult& result) const {
  RunCourse course{.probes = result.probes, .probe_places = planned_.output.probes};
  if (!films()) return course;
  // From the files, which a resumed run has too. The last is the result itself.
  const std::size_t earlier = record_.snapshots.size() - 1;
  const std::size_t shown = std::min(earlier, most_profiles - 1);
  for (std::size_t i = 0; i < shown; ++i) {
    const Snapshot& entry = record_.snapshots[i * earlier / shown];
    try {
      Fields fields = read_snapshot(path_ / file_names::snapshot(entry.index, entry.pieces));
      if (fields.edges == result.fields.edges) course.snapshots.push_back(std::move(fields));
    } catch (const InputError&) {
      continue;  // a snapshot that someone has removed costs the report one curve
    }
  }
  course.snapshots.push_back(result.fields);
  course.film = camera_.film(course.snapshots);
  return course;
}

void Recorder::write_series() {
  folder_->write(file_names::series, series_pvd(record_.snapshots));
  since_series_.emplace();
}

bool Recorder::checkpoint_due() const {
  return since_checkpoint_.seconds() >= planned_.output.checkpoint_seconds;
}

void Recorder::checkpoint(Solver& solver, double wall_seconds, bool more) {
  const std::filesystem::path file = path_ / file_names::checkpoint;
  const bool finished = solver.finished() && !more;
  const bool precious = !finished || wall_seconds > seconds_worth_flushing || is_present(file);
  record_.wall_seconds = wall_seconds;
  on_first_rank(ranks_, [&] {
    folder_->claim({file_names::checkpoint});
    if (finished) return;
    folder_->set_unfinished(true);
    if (!record_.snapshots.empty()) write_series();
  });
  together(ranks_, [&] {
    const auto save = [&](ArchiveWriter& archive) {
      save_choices(plan_, archive);
      // A run that was stopped in its trials starts afresh, and needs no f.
      if (plan_.error.state == ErrorEstimate::State::interrupted) return;
      camera_.save(archive);
      solver.save(archive);
    };
    write_checkpoint(file, record_, save, precious ? Durability::on_disk : Durability::cached,
                     ranks_);
    if (finished && ranks_.rank() == 0) folder_->set_unfinished(false);
  });
  since_checkpoint_ = {};
}

void Recorder::finish(Solver& solver, const RunResult& result) {
  // A scheduler's signal leaves little time, so the checkpoint comes first.
  if (result.stopped) checkpoint(solver, result.summary.wall_seconds, /*more=*/true);

  const std::vector<Snapshot> before = record_.snapshots;
  for (int frame = 0; frame + 1 < period_frames && planned_.solve.frequency > 0.0; ++frame) {
    if (!result.stopped) snapshot(film_frame(result.fields, frame));
  }
  snapshot(result.fields);
  const std::vector<DistributionSample> samples =
      solver.broken() ? std::vector<DistributionSample>() : solver.distributions();
  on_first_rank(ranks_, [&] {
    write_series();
    write_final_files(result, samples);
  });

  // Last, so that a script that sees it finds the rest; but even with no room for a checkpoint.
  const auto write_summary = [&] {
    const SummaryHeading heading{planned_.name, planned_.dimensions(), planned_.reduced_units};
    on_first_rank(ranks_, [&] {
      folder_->write(file_names::summary, summary_json(result.summary, heading).text());
    });
  };
  if (!result.stopped && !solver.broken()) {
    // A steady run that goes on from here replaces this snapshot.
    if (planned_.solve.steady) record_.snapshots = before;
    try {
      checkpoint(solver, result.summary.wall_seconds);
    } catch (const RunError&) {
      write_summary();
      throw;
    }
  }
  write_summary();
}

void Recorder::write_final_files(const RunResult& result,
                                 const std::vector<DistributionSample>& samples) {
  const int dimensions = planned_.dimensions();
  folder_->write(file_names::profile, profile_csv(result.fields));
  folder_->write(file_names::history, history_csv(result.history));
  if (!result.probes.columns.empty()) {
    folder_->write(file_names::probes, history_csv(result.probes));
  }
  if (result.summary.duct)
    folder_->write(file_names::duct, history_csv(result.summary.duct->along));
  const std::vector<BoundaryFigures>& boundaries = result.summary.boundaries;
  if (std::any_of(boundaries.begin(), boundaries.end(),
                  [](const BoundaryFigures& boundary) { return !boundary.elements.empty(); })) {
    folder_->write(file_names::boundary_table,
                   boundaries_csv(boundaries, dimensions, result.summary.response));
    folder_->write(file_names::boundary_surface,
                   boundaries_vtp(boundaries, result.fields.time, result.fields.axisymmetric));
  }
  for (const DistributionSample& sample : samples) {
    folder_->write(file_names::distribution(sample.point, sample.species),
                   distribution_vtr(sample, result.fields.time));
    folder_->write(file_names::marginals(sample.point, sample.species),
                   marginals_csv(sample, dimensions));
  }
  folder_->write_through([&](const std::filesystem::path& stage) {
    return write_run_report(stage,
                            {planned_.name, record_.planned_case, planned_.reduced_units,
                             rotating_species(planned_.gas)},
                            result.fields, result.summary, result.history, course(result));
  });
}

}  // namespace rarefy
