#include "io/history/history_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/campaign/campaign_file.hpp"
#include "io/motions/stored_records.hpp"
#include "io/results/results_file.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

Campaign campaign_of(const ResultsHeader& header, const std::filesystem::path& file) {
  try {
    return stored_campaign(header);
  } catch (const InputError& error) {
    throw InputError(file.string(), fmt::format("its campaign's records cannot be read again; if they have "
                                                "moved, give the campaign file with {}\n{}",
                                                mention::option("campaign"), error.what()));
  }
}

TitledHistory titled_history(const ResultsHeader& header, const Analysis& analysis, const Campaign& campaign,
                             const Warn& warn) {
  const auto family = family_of(campaign);
  if (family->about().kind != header.model)
    throw InputError(campaign.path,
                     fmt::format("its model is '{}', but that of the results is '{}'; give the "
                                 "campaign that made them",
                                 family->about().kind, header.model));
  const auto same_name = [](const Axis& a, const Axis& b) { return a.quantity.name == b.quantity.name; };
  if (family->about().options != header.model_options ||
      campaign.grid.axes.size() != header.grid.axes.size() ||
      !std::equal(header.grid.axes.begin(), header.grid.axes.end(), campaign.grid.axes.begin(), same_name))
    throw InputError(
        campaign.path,
        "its model's options or axes are not those of the results; give the campaign that made them");
  const Components components = analysed_components(header, analysis, *campaign.records);
  NamedHistory found = family->history(header.grid, analysis.system, components, header.solver);
  if (found.yielding && found.yielding->outcome != Outcome::sound)
    warn(found.yielding->outcome == Outcome::collapsed
             ? "the building collapses, and the history ends there"
             : "the analysis does not converge, so this history is not to be trusted");
  std::string title = analysis_title(header, analysis);
  if (found.yielding && found.yielding->reduction)
    title += fmt::format(", at a strength reduction of {:.4g}", *found.yielding->reduction);
  return {std::move(title), std::move(found.outputs), std::move(found.history), found.yielding};
}

}  // namespace

TitledHistory history_from(const std::filesystem::path& file, const Filter& filter,
                           const std::optional<std::string>& campaign, const Warn& warn) {
  if (file.extension() == ".toml") {
    if (campaign)
      throw InputError(mention::option("campaign"), "goes with a results file, not with another campaign");
    return history_from(read_campaign(file, warn), filter, warn);
  }
  const auto results = open_results(file);
  const ResultsHeader& header = results->header();
  const Analysis analysis = choose_analysis(header, filter);
  return titled_history(header, analysis,
                        campaign ? read_campaign(*campaign, warn) : campaign_of(header, file), warn);
}

TitledHistory history_from(const Campaign& campaign, const Filter& filter, const Warn& warn) {
  const ResultsHeader header = results_header(campaign, "");
  return titled_history(header, choose_analysis(header, filter), campaign, warn);
}

TitledHistory history_from(const std::filesystem::path& results, const Filter& filter,
                           const Campaign& campaign, const Warn& warn) {
  const ResultsHeader header = open_results(results)->header();
  return titled_history(header, choose_analysis(header, filter), campaign, warn);
}

}  // namespace eccentra
