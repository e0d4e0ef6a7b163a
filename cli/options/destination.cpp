#include "cli/options/destination.hpp"

#include <filesystem>

#include "cli/console.hpp"
#include "io/output/staging.hpp"
#include "report/figures/draw.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra::cli {

void CsvDestination::declare(const Command& command) {
  command.option("-o,--output FILE.csv", file, "Write the CSV here, not to standard output");
  command.flag("--force", force, "Replace an existing output file");
}

void CsvDestination::require_free(const std::optional<std::string>& output) const {
  std::error_code ignored;
  if (!output || !std::filesystem::exists(*output, ignored)) return;
  InputGuard::check(*output);
  if (!force) throw InputError(*output, "already exists; choose another name, or pass --force to replace it");
}

void CsvDestination::require_free_plot(const std::optional<std::string>& plot) const {
  if (plot) validate_image_name(*plot);
  require_free(plot);
}

void CsvDestination::write(const std::function<void(const TextSink&)>& produce) const {
  file ? write_in_pieces(*file, produce) : produce(print);
}

}  // namespace eccentra::cli
