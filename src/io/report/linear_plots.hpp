#pragma once

#include "io/report/page.hpp"
#include "io/result/fields.hpp"
#include "io/result/summary.hpp"

namespace rarefy {

/// The bodies' coefficients, and the parts of the loads. A total covers so many `dimensions`.
void add_response_tables(Page& page, const Summary& summary, int dimensions, bool reduced_units);

/// The two parts of each field that swings.
void add_response_plots(Page& page, const Fields& fields, bool reduced_units);

/// A duct's figures, and its gas from end to end. A slot's flows are for a unit of its width.
void add_duct_plots(Page& page, const DuctFigures& duct, bool slot, bool reduced_units);

}  // namespace rarefy
