#pragma once

#include <string>
#include <vector>

#include "engine/mechanics/time_history.hpp"
#include "engine/models/grid.hpp"
#include "io/history/history_source.hpp"
#include "report/figures/figure.hpp"
#include "report/tables/csv_rows.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// A row for each time: the ground's acceleration, each output, and the names of those that peak there.
void export_history(const TimeHistory& history, const std::vector<Quantity>& outputs, const TextSink& sink);

/// A panel for the ground, and one for each output with its peak marked.
Figure history_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                      const std::string& title);

Table history_peak_table(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const std::string& title);

/// The ground and the displacements of a yielding storey, its energies, and each element's hysteresis loops.
Figure hysteresis_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const YieldingLayout& layout, const std::string& title);

/// Whichever of the two figures suits it.
Figure history_figure(const TitledHistory& found);

}  // namespace eccentra
