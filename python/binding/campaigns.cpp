#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/campaign/examples.hpp"
#include "io/results/results_file.hpp"
#include "io/run/campaign_run.hpp"
#include "kernels/choose_processor.hpp"
#include "python/binding/binding.hpp"
#include "python/binding/watch.hpp"
#include "support/inputs.hpp"

namespace eccentra::python {
namespace {

/// Runs the campaign in `text`, or else the one in the file at `path`. `threads` is 0 for all.
void run(Watch& watch, const std::string& path, const std::optional<std::string>& text,
         const py::list& arrays, const std::string& output, const std::string& backend_name,
         const std::vector<std::string>& devices, std::size_t threads, bool restart, bool force) {
  std::vector<Record> records = records_in(arrays);
  const py::gil_scoped_release released;
  if (threads == 0) threads = default_threads();
  const ThreadLimit limit(threads);
  const Warn warn = watch.warn();
  const InputGuard inputs;
  std::optional<Interruptible> preparing(watch.stop);
  const Campaign campaign =
      text ? parse_campaign(*text, path, warn, std::move(records)) : read_campaign(path, warn);
  preflight(campaign, warn);
  RunSetup setup{.output = output,
                 .restart = restart,
                 .force = force,
                 .workers = {.threads = threads},
                 .warn = warn,
                 .on_progress = watch.on_progress()};
  ProcessorRequest request = processor_request(campaign, setup);
  request.name = backend_name;
  request.devices = devices;
  const auto processor = choose_processor(request, campaign.solver, warn);
  setup.workers.processor = processor.get();
  check_interrupt();
  preparing.reset();  // the run stops in good order by itself
  const Progress progress = compute_campaign(campaign, setup, watch.stop);
  warn_of_promotions(campaign, progress, warn);
  if (progress.blocks_left == 0) warn_of_losses(campaign, output, warn);
}

}  // namespace

void bind_campaigns(py::module_& module) {
  module.def("run", run);
  module.def("example", [](Watch& watch, const std::string& name) {
    return runnable_text(find_example(name).text, watch.warn());
  });
  module.def(
      "verify_results", [](const std::string& file) { open_results(file); }, WithoutGil());
}

}  // namespace eccentra::python
