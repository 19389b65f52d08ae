#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

// Forecasts of a run's work. They are good to a factor of about 3.

namespace rarefy {

/// The steps that the Strang solver will take.
double strang_steps(const Plan& plan);

/// One core's time, counted in single-precision transforms of 24^3 modes.
double expected_work(const Case& problem, const Survey& survey, const Plan& plan);

/// The seconds that such a transform takes on this machine. Finding out takes a few milliseconds.
double transform_seconds();

}  // namespace rarefy
