#pragma once

#include <string>

#include "app/study/parameter_study.hpp"
#include "io/report/report.hpp"

namespace rarefy {

/// Every figure, in full precision.
std::string sweep_csv(const ParameterStudy& sweep);
std::string sweep_json(const ParameterStudy& sweep);

/// These two leave out the figures that are zero, but for rounding, in every run.
std::string sweep_text(const ParameterStudy& sweep);
SweepTable sweep_page_table(const ParameterStudy& sweep);

}  // namespace rarefy
