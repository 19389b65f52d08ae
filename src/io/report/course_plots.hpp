#pragma once

#include "io/report/page.hpp"
#include "io/report/report.hpp"

namespace rarefy {

/// The x-t diagrams, the snapshots' profiles and the probes, of each field that changes.
void add_course_plots(Page& page, const RunCourse& course, int dimensions, bool reduced_units);

}  // namespace rarefy
