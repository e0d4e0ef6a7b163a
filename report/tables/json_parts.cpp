#include "report/tables/json_parts.hpp"

namespace eccentra {

Json range_json(const std::optional<Interval>& interval) {
  return interval ? Json::array({interval->from, interval->to}) : Json();
}

Json records_json(const Basis& basis) {
  return {{"records", basis.records},
          {"synthetic_records", basis.synthetic_records},
          {"recordings", basis.recordings},
          {"earthquakes", basis.earthquakes.count},
          {"records_without_event", basis.earthquakes.records_without},
          {"largest_event", basis.earthquakes.count > 0 ? Json(basis.earthquakes.largest) : Json()},
          {"largest_event_share", basis.earthquakes.largest_share},
          {"equal_events", basis.earthquakes.weighted_equally}};
}

Json resampling_json(const Resampling& resampling) {
  return {{"resamples", resampling.settings.resamples},
          {"seed", resampling.settings.seed},
          {"confidence", resampling.confidence},
          {"resampled", resampling.by_earthquake ? "earthquakes" : "recordings"},
          {"units", resampling.units},
          {"widening", resampling.widening}};
}

Json interval_json(const std::optional<VerdictInterval>& interval, const Basis& basis,
                   const std::string& key) {
  return {{"holds_across_interval", interval ? Json(interval->holds) : Json()},
          {key, interval ? range_json(interval->ratio) : Json()},
          {"bootstrap", interval ? resampling_json(interval->resampling) : Json()},
          {"cautions", resampling_cautions(basis.earthquakes,
                                           interval ? std::optional(interval->resampling) : std::nullopt)}};
}

Json provision_json(const Provision& provision) {
  const auto text = [](const std::optional<Formula>& formula) {
    return formula ? Json(formula->text()) : Json();
  };
  return {{"name", provision.name},
          {"title", provision.title},
          {"source", provision.source},
          {"confirmed", provision.confirmed},
          {"primary", text(provision.primary)},
          {"secondary", text(provision.secondary)},
          {"accidental", text(provision.accidental)},
          {"relief", provision.relief},
          {"load_cases", provision.load_cases},
          {"range", provision.range},
          {"valid", text(provision.valid)},
          {"note", provision.note}};
}

Json provision_json(const Design& design) {
  Json json = provision_json(static_cast<const Provision&>(design));
  json["strength_factor"] = design.strength_factor ? Json(design.strength_factor->text()) : Json();
  json["equal_strength"] = design.equal_strength;
  return json;
}

}  // namespace eccentra
