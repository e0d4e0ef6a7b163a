#include <fmt/format.h>

#include "io/campaign/campaign_file.hpp"

namespace eccentra {

std::string example_campaign(bool starter) {
  return fmt::format(R"(# A campaign runs every system of the grid under every record. Units are SI.
# Run it with: eccentra run THIS_FILE -o results.h5
# docs/reference/campaigns.md describes every key.

[model]
kind = "disc"

# Each axis is a number, a list, {{ from, to, step }} or {{ from, to, count, spacing = "log" }}.
# Both ends of a range are included.
[grid]
eccentricity = {{ from = 0.02, to = 0.42, step = 0.02 }}   # e_r: eccentricity over radius
frequency_ratio = {{ from = 0.6, to = 2.0, step = 0.05 }}  # R_f: torsional over translational frequency
period = {{ from = 0.1, to = 2.0, step = 0.1 }}            # T_v, in seconds
damping = 0.05                                           # a fraction of critical: 0.05 is 5%

[records]
{}
# files = ["motions/*.AT2", "more/"]  # your own files, globs, folders and archives, relative to this file
# units = "g"  # for files that state no units
# dt = 0.01  # for files that state no time step

# All optional; these are the defaults.
[solver]
method = "exact"          # exact, newmark or fft
tolerance = 1e-3          # of each peak, relative
interpolation = "linear"  # linear or band-limited
precision = "auto"        # auto, single or double

# [output]
# variables = ["flexible_edge", "stiff_edge"]  # keep only these
# precision = "single"                         # half the size
)",
                     starter
                         ? R"(suite = "starter"  # 19 real records, which 'eccentra records fetch' installs)"
                         : "synthetic = { count = 19, seed = 1 }  # artificial motions, not earthquakes");
}

}  // namespace eccentra
