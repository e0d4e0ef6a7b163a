#pragma once

#include <string>
#include <vector>

#include "engine/history/time_history.hpp"
#include "engine/models/grid.hpp"
#include "io/figures/figure.hpp"
#include "io/tables/csv_rows.hpp"
#include "io/tables/table.hpp"

namespace eccentra {

/// A row for each time: the ground's acceleration, each output, and the names of those that peak there.
void export_history(const TimeHistory& history, const std::vector<Quantity>& outputs, const TextSink& sink);

/// A panel for the ground, and one for each output with its peak marked.
Figure history_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                      const std::string& title);

Table history_peak_table(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const std::string& title);

}  // namespace eccentra
