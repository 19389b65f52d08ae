#include "physics/collision/spectral.hpp"

#include "base/parallel/space.hpp"
#include "physics/collision/filter_bank.hpp"
#include "physics/collision/mode_map.hpp"

namespace rarefy {
namespace {

Modes modes_of(const VelocityGrid& grid) {
  return {grid[0].shape.modes, grid[1].shape.modes, grid[2].shape.modes};
}

/// Local boxes are cubes, and come in many sizes, each with its own filters and kept transforms.
bool takes_turns(const VelocityGrid& grid, const SpectralSettings& settings) {
  const AxisShape &y = grid[1].shape, &z = grid[2].shape;
  return settings.usual_theta > 0 && grid.dimensions() == 3 && y.modes == z.modes &&
         y.half_width == z.half_width && y.centre == 0 && z.centre == 0;
}

template <class Real>
std::unique_ptr<Transform<Real>> choose_transform(const VelocityGrid& grid,
                                                  const SpectralSettings& settings) {
  const Modes modes = modes_of(grid);
  auto quick = settings.fftw ? nullptr : make_vector_transform<Real>(modes, settings.workers);
  return quick ? std::move(quick) : make_fftw_transform<Real>(modes, settings.workers);
}

DirectionSet choose_directions(const VelocityGrid& grid, const SeparableKernel& kernel,
                               const SpectralSettings& settings) {
  DirectionSymmetry symmetry = symmetry_of(grid);
  symmetry.quarter_turn = grid.dimensions() == 2 && kernel.symmetric && !settings.bilinear;
  symmetry.rings = settings.rings;
  return {grid.dimensions(), settings.levels, symmetry};
}

template <class Real>
class FastSpectral final : public SpectralOperator {
 public:
  FastSpectral(const VelocityGrid& grid, const SeparableKernel& kernel,
               const SpectralSettings& settings)
      : transform_(choose_transform<Real>(grid, settings)),
        map_(grid, *transform_, settings.workers),
        filters_(FilterTables(kernel, grid, settings.single),
                 choose_directions(grid, kernel, settings), modes_of(grid), *transform_,
                 takes_turns(grid, settings)),
        modes_(static_cast<double>(transform_->input().index.size())),
        states_(settings.workers),
        usual_theta_(settings.usual_theta),
        usual_fields_(filters_.pairs()),
        usual_ready_(filters_.pairs()) {
    if (usual_theta_ > 0) {
      usual_ = SplitComplex<Real>(transform_->input().size);
      usual_scale_ = map_.analyse(Macro{.density = 1, .theta = usual_theta_}, usual_);
    }
    for (State& state : states_) {
      state.first = state.second = SplitComplex<Real>(transform_->input().size);
      state.fields = state.background = SplitComplex<Real>(transform_->output().size);
      state.sums.fill(Buffer<Real>(transform_->output().size));
      if (filters_.turns().any()) {
        state.turned_first = state.turned_second = state.first;
        state.turned_sums = state.sums;
      }
      state.done.resize(filters_.pairs());
      state.waiting.reserve(filters_.pairs());
    }
  }

  void load(Worker worker, const Levels& levels, const double* f) override {
    State& state = start(worker, levels, Form::plain, f);
    state.second_scale = state.first_scale;
  }

  void load_pair(Worker worker, const Levels& levels, const double* f, const double* g) override {
    State& state = start(worker, levels, Form::pair, f);
    state.second_scale = map_.analyse(worker.index, g, state.second);
    ++state.transforms;
  }

  void load_deviation(Worker worker, const Levels& levels, const Macro& maxwellian,
                      const double* g) override {
    State& state = start(worker, levels, Form::deviation, g);
    if (maxwellian.theta == usual_theta_ && maxwellian.velocity == Vector{}) {
      state.partner = &usual_;
      state.second_scale = maxwellian.density * usual_scale_;
    } else {
      state.second_scale = map_.analyse(maxwellian, state.second, usual_theta_ > 0);
    }
  }

  void evaluate(Worker worker, int level, double* gain, double* nu,
                double* nu_maxwellian) override {
    State& state = states_[worker.index];
    sum_directions(worker, level);
    const auto chosen = std::find(state.levels.begin(), state.levels.end(), level);
    const double unit = filters_.scale() / modes_;
    map_.to_nodes(worker.index, state.sums[chosen - state.levels.begin()].data(),
                  unit * state.first_scale * state.second_scale / modes_, gain);

    const Real* loss = filters_.loss_filter(level);
    transform_->inverse(worker.index, loss, state.first, loss, *state.partner, state.fields);
    ++state.transforms;
    map_.to_nodes(worker.index, state.fields.re.data(), unit * state.first_scale, nu);
    if (state.form == Form::deviation) {
      map_.to_nodes(worker.index, state.fields.im.data(), unit * state.second_scale, nu_maxwellian);
    }
  }

  [[nodiscard]] std::int64_t transforms() const override {
    std::int64_t total = 0;
    for (const State& state : states_) total += state.transforms;
    return total;
  }

 private:
  enum class Form { plain, pair, deviation };

  struct alignas(64) State {
    Form form = Form::plain;
    Levels levels{};
    SplitComplex<Real> first, second;             ///< spectra: f alone; f and g; or g and M
    const SplitComplex<Real>* partner = nullptr;  ///< the spectrum that stands for `second`
    double first_scale = 0, second_scale = 0;
    SplitComplex<Real> fields, background;  ///< one direction's two factors; the same of M
    const SplitComplex<Real>* of_maxwellian = nullptr;  ///< `background`, or the kept one
    std::array<Buffer<Real>, 3> sums;                ///< the gain so far, with each level's weights
    SplitComplex<Real> turned_first, turned_second;  ///< for the directions of one turn
    std::array<Buffer<Real>, 3> turned_sums;
    std::vector<char> done;
    std::vector<int> waiting;
    std::int64_t transforms = 0;
  };

  /// What the directions of one turn read, and add to.
  struct Operands {
    const SplitComplex<Real>&first, &partner;
    std::array<Buffer<Real>, 3>& sums;
  };

  State& start(Worker worker, const Levels& levels, Form form, const double* first) {
    State& state = states_[worker.index];
    state.form = form;
    state.levels = levels;
    state.partner = form == Form::plain ? &state.first : &state.second;
    for (std::size_t i = 0; i < levels.size() && levels[i] > 0; ++i) {
      std::fill(state.sums[i].begin(), state.sums[i].end(), Real{0});
    }
    std::fill(state.done.begin(), state.done.end(), 0);
    state.first_scale = map_.analyse(worker.index, first, state.first);
    ++state.transforms;
    return state;
  }

  void sum_directions(Worker worker, int level) {
    State& state = states_[worker.index];
    const Turns<Real>& turns = filters_.turns();
    for (int turn = 0; turn < (turns.any() ? turns.count : 1); ++turn) {
      state.waiting.clear();
      for (int pair = 0; pair < filters_.pairs(); ++pair) {
        if (state.done[pair] != 0 || filters_.weight(level, pair) == 0 ||
            filters_.image(pair).turn != turn)
          continue;
        state.done[pair] = 1;
        state.waiting.push_back(pair);
      }
      if (state.waiting.empty()) continue;
      turn == 0 ? sum_waiting(worker, level, {state.first, *state.partner, state.sums})
                : sum_turned(worker, level, turn);
    }
  }

  // The usual Maxwellian is its own image.
  void sum_turned(Worker worker, int level, int turn) {
    State& state = states_[worker.index];
    const Turns<Real>& turns = filters_.turns();
    turns.turn_spectrum(turn, state.first, state.turned_first);
    const SplitComplex<Real>* partner = state.form == Form::plain ? &state.turned_first : &usual_;
    if (state.partner == &state.second) {
      turns.turn_spectrum(turn, state.second, state.turned_second);
      partner = &state.turned_second;
    }
    const auto levels = std::ranges::count_if(state.levels, [](int own) { return own > 0; });
    for (int i = 0; i < levels; ++i) std::ranges::fill(state.turned_sums[i], Real{0});
    sum_waiting(worker, level, {state.turned_first, *partner, state.turned_sums});
    for (int i = 0; i < levels; ++i)
      turns.add_back(turn, state.turned_sums[i].data(), state.sums[i].data());
  }

  void sum_waiting(Worker worker, int level, const Operands& operands) {
    State& state = states_[worker.index];
    const int count = static_cast<int>(state.waiting.size());
    state.transforms +=
        state.form == Form::deviation && state.partner != &usual_ ? 2 * count : count;
    if (!worker.spread) {
      const bool fused = state.form != Form::deviation && state.levels[1] == 0;
      for (const int pair : state.waiting) {
        if (fused) {
          const Real* a = filters_.gain_filters(filters_.image(pair).source);
          transform_->add_product(worker.index, a, operands.partner, a + transform_->input().size,
                                  operands.first, filters_.weight(level, pair),
                                  operands.sums[0].data(), state.fields);
        } else {
          transform_direction(state, operands, pair, worker.index);
          add_direction(state, operands, pair, state);
        }
      }
      return;
    }
    const int workers = static_cast<int>(states_.size());
    for (int first = 0; first < count; first += workers) {
      const int batch = std::min(workers, count - first);
      const int* pairs = state.waiting.data() + first;
      const auto helper = [&](int i) { transform_direction(state, operands, pairs[i], i); };
      Kokkos::parallel_for("collision::directions", EvenRange(0, batch), helper);
      for (int i = 0; i < batch; ++i) add_direction(state, operands, pairs[i], states_[i]);
    }
  }

  /// Both factors are real, so one complex transform gives the two.
  void transform_direction(const State& state, const Operands& operands, int pair, int helper) {
    const int source = filters_.image(pair).source;
    const Real* a = filters_.gain_filters(source);
    const Real* b = a + transform_->input().size;
    State& into = states_[helper];
    if (state.form == Form::deviation) {
      transform_->inverse(helper, a, operands.first, b, operands.first, into.fields);
      const auto of_maxwellian = [&](SplitComplex<Real>& fields) {
        transform_->inverse(helper, a, operands.partner, b, operands.partner, fields);
      };
      const bool usual = state.partner == &usual_;
      into.of_maxwellian = usual ? &usual_fields_[source] : &into.background;
      if (!usual) return of_maxwellian(into.background);
      std::call_once(usual_ready_[source], [&] {
        of_maxwellian(usual_fields_[source] = SplitComplex<Real>(transform_->output().size));
      });
    } else {
      transform_->inverse(helper, a, operands.partner, b, operands.first, into.fields);
    }
  }

  void add_direction(const State& state, const Operands& operands, int pair,
                     const State& from) const {
    const int size = transform_->output().size;
    const Real *a = from.fields.re.data(), *b = from.fields.im.data();
    const auto share = static_cast<Real>(state.first_scale / state.second_scale);
    for (std::size_t i = 0; i < state.levels.size() && state.levels[i] > 0; ++i) {
      const Real w = filters_.weight(state.levels[i], pair);
      if (w == 0) continue;
      Real* sum = operands.sums[i].data();
      if (state.form == Form::deviation) {
        const Real *a_m = from.of_maxwellian->re.data(), *b_m = from.of_maxwellian->im.data();
#pragma omp simd
        for (int j = 0; j < size; ++j)
          sum[j] += w * (a[j] * (share * b[j] + b_m[j]) + a_m[j] * b[j]);
      } else {
        add_parts_product(from.fields, w, sum);
      }
    }
  }

  std::unique_ptr<Transform<Real>> transform_;
  ModeMap<Real> map_;
  FilterBank<Real> filters_;
  double modes_;
  std::vector<State> states_;
  double usual_theta_, usual_scale_ = 0;
  SplitComplex<Real>
      usual_;  ///< the usual Maxwellian's spectrum, and each direction's factors of it
  std::vector<SplitComplex<Real>> usual_fields_;
  std::vector<std::once_flag> usual_ready_;
};

}  // namespace

std::unique_ptr<SpectralOperator> make_spectral_operator(const VelocityGrid& grid,
                                                         const SeparableKernel& kernel,
                                                         const SpectralSettings& settings) {
  if (settings.single) return std::make_unique<FastSpectral<float>>(grid, kernel, settings);
  return std::make_unique<FastSpectral<double>>(grid, kernel, settings);
}

}  // namespace rarefy
