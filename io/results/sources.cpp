#include "io/results/sources.hpp"

#include "io/text/toml_value.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra {

void note_sources(const ResultsHeader& header) {
  const std::filesystem::path campaign = header.campaign_path;
  InputGuard::note(campaign);
  for (const RecordInfo& record : header.records) InputGuard::note(record.source);
  try {
    TomlValue::parse(header.campaign_text, "").note_named_files(campaign.parent_path());
  } catch (const InputError&) {  // whatever needs the campaign itself says what is wrong with it
  }
}

}  // namespace eccentra
