// Runs a campaign, and prints the quadratic that fits its envelope of effective eccentricity.

#include <exception>
#include <iostream>

#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "engine/statistics/fit.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/results/results_file.hpp"
#include "io/run/run.hpp"
#include "kernels/choose_backend.hpp"

namespace {

using namespace eccentra;

void warn(const std::string& message) { std::cerr << "warning: " << message << '\n'; }

void run(const std::string& campaign_file, const std::string& results_file, const std::string& backend_name) {
  const Campaign campaign = read_campaign(campaign_file, warn);
  preflight(campaign, warn);
  const auto backend = choose_backend({.name = backend_name}, campaign.solver, warn);
  std::atomic<bool> stop = false;
  run_campaign(campaign,
               {.output = results_file, .hardware = {backend.get(), default_threads()}, .warn = warn}, stop);
}

void print_fits(const std::string& results_file) {
  const auto results = open_results(results_file);
  for (const Selection& part : split_by_damping(select(results->header(), with_usual_frequency_ratios({})))) {
    const Fit fit = fit_envelope(Samples(*results, part, {Edge::flexible}), {});
    const Quadratic& curve = fit.curves.quadratic.least_squares;
    std::cout << "damping " << fit.basis.damping << ": e*(" << curve.a << " - " << curve.b << "*e)\n";
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3 && argc != 4) {
    std::cerr << "usage: envelope CAMPAIGN.toml RESULTS.h5 [BACKEND]\n";
    return 2;
  }
  try {
    run(argv[1], argv[2], argc == 4 ? argv[3] : "auto");
    print_fits(argv[2]);
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
