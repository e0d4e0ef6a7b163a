#include "report/buildings/building_output.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/buildings/envelope_output.hpp"
#include "report/buildings/frame_output.hpp"

namespace eccentra {
namespace {

constexpr std::size_t spectrum_modes_printed = 12;

Column response_column(Quantity quantity, const std::vector<StoreyResponse>& responses, std::size_t which) {
  return column_of(std::move(quantity), responses, [which](const StoreyResponse& one) { return one[which]; });
}

Columns modal_columns(const SpectrumFindings& findings) {
  const SpectrumAnalysis& analysis = findings.analysis;
  return {column_of({"periods", "s", "period"}, findings.modes, &NaturalMode::period),
          {{"acceleration", "m/s2", "pseudo-acceleration"}, analysis.acceleration},
          response_column({"base_shear", "N", "base shear"}, analysis.base, response::shear + analysis.axis),
          response_column({"base_torque", "N m", "base torque"}, analysis.base, response::torque)};
}

Columns static_columns(const StaticTorques& torques) {
  Column torque{{"torque", "N m", "static torque"}, torques.shear};
  for (std::size_t s = 0; s < torque.values.size(); ++s) torque.values[s] *= torques.eccentricity[s];
  return {{{"shear", "N", "static shear"}, torques.shear},
          {{"eccentricity", "m", "eccentricity"}, torques.eccentricity},
          torque};
}

Table rules_table(const SpectrumAnalysis& analysis, const BuildingUnits& units) {
  Columns columns;
  for (const ModalRule rule : modal_rules)
    columns.push_back(response_column({"", "N", "shear: " + name_of(rule)}, analysis.by(rule),
                                      response::shear + analysis.axis));
  for (const ModalRule rule : modal_rules)
    columns.push_back(
        response_column({"", "N m", "torque: " + name_of(rule)}, analysis.by(rule), response::torque));
  return storey_table("Storey shears and torques by each rule", columns, units);
}

Table provisions_summary(const SpectrumFindings& findings) {
  const std::vector<StoreyResponse>& dynamic = findings.analysis.by(findings.rule);
  Table table{"Each provision's static torque, accidental part included, and the dynamic torque over it",
              {"provision", findings.building.units.name("base torque [N m]"), "at the base", "largest",
               "in storey", ""}};
  for (const ProvisionTorques& one : findings.torques.provisions) {
    const auto ratio = [&](std::size_t s) { return dynamic[s][response::torque] / std::abs(one.torque[s]); };
    std::size_t worst = 0;
    std::size_t outside = 0;
    for (std::size_t s = 0; s < dynamic.size(); ++s) {
      if (ratio(s) > ratio(worst) || std::isnan(ratio(worst))) worst = s;
      outside += one.covered[s] ? 0 : 1;
    }
    const auto text = [&](std::size_t s) {
      return std::isfinite(ratio(s)) && one.eccentricity[s] > 1e-9 ? fmt::format("{:.3f}", ratio(s)) : "-";
    };
    std::string remarks = one.provision.confirmed ? "" : "unconfirmed";
    if (outside > 0)
      remarks += fmt::format("{}{} of {} storeys out of its range", remarks.empty() ? "" : "; ", outside,
                             dynamic.size());
    table.rows.push_back(
        {one.provision.name,
         number_text(findings.building.units, "N m", one.torque[0], findings.torques.shear[0]), text(0),
         text(worst), std::to_string(worst + 1), remarks});
  }
  return table;
}

bool is_turned(const Shaking& shaking) { return shaking.has_cases() || !shaking.orientations.empty(); }

}  // namespace

std::string building_spectrum_text(const std::string& name, const SpectrumFindings& findings,
                                   bool by_storey) {
  const SpectrumAnalysis& analysis = findings.analysis;
  const BuildingUnits& units = findings.building.units;
  const std::string rule = name_of(findings.rule);
  Columns torques = static_columns(findings.torques);
  torques.push_back(
      response_column({"", "N m", "dynamic torque"}, analysis.by(findings.rule), response::torque));
  if (by_storey)
    for (const ProvisionTorques& one : findings.torques.provisions)
      torques.push_back({{"", "N m", one.provision.name}, one.torque});
  const SuiteEnvelope& envelope = findings.by(findings.rule);
  const std::string own = "along " + axis_name(analysis.axis);
  const bool turned = is_turned(findings.shaking);
  const std::string modal =
      plain_text(mode_table("Modal peaks", modal_columns(findings), spectrum_modes_printed, units));
  std::string text =
      building_heading(name, findings.building) +
      plain_text({fmt::format("{} by {}, with {:g}% damping",
                              turned ? shaking_words(findings.shaking, 1) + "," : "Shaken " + own,
                              findings.source, 100 * analysis.damping)}) +
      "\n" + (turned ? "" : modal + "\n") +
      response_text(peaks_of(envelope.worst.largest), ", by " + rule, false, units) +
      envelope_text(findings.building, envelope, findings.limit);
  if (turned)
    text +=
        "\nThe modal peaks and the static torques are of the unmoved masses, shaken " + own + ".\n\n" + modal;
  text += "\n" + plain_text(rules_table(analysis, units)) + "\n" +
          plain_text(storey_table("Static loads with the base shear of " + rule, torques, units));
  if (!findings.torques.provisions.empty()) text += "\n" + plain_text(provisions_summary(findings));
  return text;
}

std::string spectrum_members_text(const SpectrumFindings& findings) {
  const SuiteEnvelope& envelope = findings.by(findings.rule);
  std::string text;
  if (is_turned(findings.shaking) && !envelope.worst.records.front().element_forces.empty())
    text += "\nThe members' forces are those of the envelope.\n";
  text += element_forces_text(findings.building, envelope);
  if (const std::vector<double>& forces = envelope.worst.records.front().member_forces; !forces.empty())
    text += "\n" + plain_text(member_forces_table(
                       "Peaks in each member by " + name_of(findings.rule) +
                           ", without gravity, at its foot or first end and then at the other",
                       findings.building, findings.framework, forces));
  return text;
}

std::string building_spectrum_json(const SpectrumFindings& findings) {
  Json json = building_json(findings.building);
  json["direction"] = axis_name(findings.analysis.axis);
  json["damping"] = findings.analysis.damping;
  json["spectrum"] = findings.source;
  json["modes"] = columns_json(modal_columns(findings));
  for (const ModalRule rule : modal_rules) {
    const YieldedRecord& peaks = findings.by(rule).worst.records.front();
    Json& own = json[name_of(rule)] = columns_json(response_columns(peaks_of(peaks.storeys)));
    if (peaks.element_forces.empty()) continue;
    own["elements"] = element_forces_json(findings.building, peaks.element_forces);
    add_member_forces_json(own["elements"], findings.building, findings.framework, peaks.member_forces);
  }
  json.update(envelope_json(findings.building, findings.by(findings.rule), findings.limit));
  json["static"] = columns_json(static_columns(findings.torques));
  json["static"]["rule"] = name_of(findings.rule);
  json["provisions"] = Json::object();
  for (const ProvisionTorques& one : findings.torques.provisions)
    json["provisions"][one.provision.name] = {{"confirmed", one.provision.confirmed},
                                              {"eccentricity", one.eccentricity},
                                              {"torque", one.torque},
                                              {"in_range", one.covered}};
  return json_text(json);
}

}  // namespace eccentra
