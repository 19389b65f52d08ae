#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "validation/compare/folders.hpp"

namespace rarefy::compare_tests {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// A shock raises the pressure from 7 to 27 Pa, about this many microseconds into the run.
double gauge_pressure(double time, double arrival) {
  return 17 + 10 * std::tanh((1e6 * time - arrival) / 0.4);
}

/// A run of 10 us. The shock passes probe_0 at 3 us and probe_1 at 5 us, and strikes x_max at 7 us.
class TimeSeries : public CompareFolders {
 protected:
  TimeSeries() : run_(result("tube", fields_on({even_edges(8)}, couette))) {
    History history{
        {"time", "x_min.traction_x", "x_max.traction_x", "x_max.heat_flux", "mean_temperature"},
        {}};
    History probes{{"time", "probe_0.pressure", "probe_0.temperature", "probe_1.pressure"}, {}};
    for (int step = 0; step <= 400; ++step) {
      const double time = 1e-5 * step / 400;
      history.rows.push_back(
          {time, -27, gauge_pressure(time, 7), 100 * gauge_pressure(time, 7), 350});
      probes.rows.push_back({time, gauge_pressure(time, 3), 300, gauge_pressure(time, 5)});
    }
    write_file(run_ / file_names::history, history_csv(history));
    write_file(run_ / "probes.csv", history_csv(probes));
  }

  /// A row every 0.07 us from -1 us, of the time in us and what `value` gives for the time in s.
  template <class Value>
  void record(const std::string& header, const Value& value, int rows = 150) {
    std::string text = header + '\n';
    for (int row = 0; row < rows; ++row) {
      const double time = -1 + 0.07 * row;
      text += fmt::format("{},{}\n", time, value(1e-6 * time));
    }
    write_file(scratch_ / "gauge.csv", text);
  }

  Comparison compared(const std::string& at, const std::string& columns = "") {
    return compare(run_, scratch_ / "gauge.csv", {{}, columns, {}, true, at});
  }
  std::string refused(const std::string& at, const std::string& columns = "") {
    return thrown_by<InputError>([&] { compared(at, columns); });
  }

  fs::path run_;
};

TEST_F(TimeSeries, AGaugePassesAtItsOwnPlaceAndNowhereElse) {
  record("t [us],p [mbar]", [](double time) { return gauge_pressure(time, 5) / 100; });
  const Comparison comparison = compared("probe_1");
  EXPECT_TRUE(comparison.passed);
  // Linear interpolation errs by at most dt^2 / 8 times the second derivative, 48 Pa/us^2.
  EXPECT_LT(comparison.fields.at(0).largest, 0.025 * 0.025 / 8 * 48.2);
  EXPECT_EQ(comparison.bins, 135U);
  EXPECT_THAT(comparison_text(comparison),
              HasSubstr(": probe_1.pressure, from time 5e-08 to 9.43e-06"));
  EXPECT_THAT(comparison.notes, Contains(HasSubstr("15 samples from before")));
  EXPECT_THAT(read_whole_file(comparison.report), HasSubstr("probe_1.pressure"));
  EXPECT_TRUE(compared("", "2=probe_1.p").passed);
  EXPECT_FALSE(compared("probe_0").passed);
  EXPECT_FALSE(compared("x_max").passed);
  EXPECT_TRUE(compared("x_max", "1=time+2e-6").passed);
  EXPECT_THAT(refused(""), HasSubstr("at x_min, x_max, probe_0, probe_1; choose one"));
  EXPECT_THAT(refused("probe_7"), HasSubstr("it has domain, probe_0, probe_1, x_max, x_min"));
}

TEST_F(TimeSeries, AWallHasAPressureAndAHeatFlux) {
  record("time [us],x_min.pressure,x_max.heat_flux [kW/m2]",
         [](double time) { return fmt::format("27,{}", gauge_pressure(time, 7) / 10); });
  EXPECT_TRUE(compared("").passed);
  EXPECT_EQ(compared("").fields.size(), 2U);
  EXPECT_FALSE(compared("", "2=x_min.pressure*1.02").passed);
  EXPECT_TRUE(compared("x_max", "time,-,q").passed);
}

TEST_F(TimeSeries, NoiseIsAllowedForButAnErrorAboveItIsNot) {
  std::mt19937 random(3);
  std::normal_distribution<double> noise(0, 0.4);
  record("Time (us),CH1 (V)",
         [&](double time) { return (gauge_pressure(time, 3) + noise(random)) / 5; });
  const Comparison comparison = compared("probe_0", "time,pressure*5");
  EXPECT_TRUE(comparison.passed);
  EXPECT_NEAR(comparison.fields.at(0).noise, 0.4, 0.1);
  EXPECT_FALSE(compared("probe_0", "time,pressure*5.3").passed);
  EXPECT_THAT(refused("probe_0", "time,pressure"), HasSubstr("\"V\", which is not a known unit"));
  EXPECT_THAT(refused("probe_0"), HasSubstr("no column has the name of a figure"));
}

TEST_F(TimeSeries, WhatCannotBeComparedIsSaid) {
  const auto level = [](double) { return 300; };
  record("time,T", level);
  EXPECT_THAT(refused(""), HasSubstr("--columns 'time=time[ms]'"));
  EXPECT_THAT(refused("x_max", "time=time[us]"), HasSubstr("records only at domain, probe_0"));
  EXPECT_EQ(compared("", "time=time[us]").fields.at(0).name, "probe_0.temperature");
  EXPECT_EQ(compared("domain", "time=time[us]").fields.at(0).name, "mean_temperature");
  record("time [us],T", level, 300);
  EXPECT_THAT(compared("").warnings, Contains(HasSubstr("solve.end_time=1.993e-05")));
  record("time [us],T,Tgas", [](double) { return "300,400"; });
  EXPECT_THAT(refused(""), HasSubstr("\"Tgas\" looks like a figure"));
  record("x [um],T", level);
  EXPECT_THAT(refused("probe_0"), HasSubstr("is not a time series"));
  record("time [us],T", level);
  run_ = result("steady", fields_on({even_edges(8)}, couette));
  EXPECT_THAT(refused(""), HasSubstr("no history in time"));
}

TEST_F(TimeSeries, AUniformGasIsComparedByItsHistory) {
  run_ = result("uniform", fields_on({}, [](const Bin&) { return maxwellian(1e21, {}, 300); }));
  History history{{"time", "number_density", "velocity_x", "temperature", "temperature_x"}, {}};
  const auto relaxing = [](double time) {
    return 300 + 100 * std::exp(-std::max(time, 0.0) / 2e-6);
  };
  for (int step = 0; step <= 100; ++step)
    history.rows.push_back({1e-7 * step, 1e21, 0, 300, relaxing(1e-7 * step)});
  write_file(run_ / file_names::history, history_csv(history));
  record("t [us],temperature_x,p,u",
         [&](double time) { return fmt::format("{},4.1419,0.1", relaxing(time)); });
  EXPECT_TRUE(compared("").passed) << comparison_text(compared(""));
  EXPECT_EQ(compared("").fields.size(), 3U);
  EXPECT_FALSE(compared("", "u=u*20").passed);
  EXPECT_FALSE(compared("", "1=time*1.1").passed);
  EXPECT_TRUE(compare(run_, run_).passed);
}

}  // namespace
}  // namespace rarefy::compare_tests
