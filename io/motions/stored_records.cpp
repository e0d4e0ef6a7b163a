#include "io/motions/stored_records.hpp"

#include <memory>
#include <utility>

#include "engine/results/analysis.hpp"
#include "io/campaign/campaign_file.hpp"

namespace eccentra {

Campaign stored_campaign(const ResultsHeader& header) {
  return parse_campaign(header.campaign_text, header.campaign_path, [](const std::string&) {});
}

LoadRecord stored_records(const ResultsHeader& header, std::function<Campaign()> campaign) {
  if (!campaign) campaign = [&header] { return stored_campaign(header); };
  return [&header, campaign = std::move(campaign),
          records = std::shared_ptr<const RecordSet>()](std::size_t record) mutable {
    if (!records) records = campaign().records;
    return analysed_components(header, {record}, *records);
  };
}

}  // namespace eccentra
