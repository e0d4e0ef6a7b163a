#include "report/findings/findings.hpp"

#include <vector>

#include "io/provisions/provision_table.hpp"
#include "report/tables/findings_json.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {
namespace {

void add_findings(Findings& findings, const std::string& text, bool safe) {
  findings.text += (findings.text.empty() ? "" : "\n") + text;
  findings.safe = findings.safe && safe;
}

}  // namespace

Findings fit_findings(const Results& results, const Selection& selection, const SampleKind& kind,
                      const FitSettings& settings) {
  Findings findings;
  std::vector<Fit> fits;
  for (const Selection& part : split_by_damping(selection)) {
    fits.push_back(fit_envelope(Samples(results, part, kind), settings));
    add_findings(findings, fit_text(fits.back()), true);
  }
  findings.json = fit_json(fits);
  return findings;
}

Findings check_findings(const Results& results, const Selection& selection, const SampleKind& kind,
                        const Provision& provision, const CheckSettings& settings, const Warn& warn) {
  Findings findings;
  std::vector<CheckOutcome> outcomes;
  for (const Selection& part : split_by_damping(selection)) {
    outcomes.push_back(check_provision(provision, Samples(results, part, kind), settings));
    add_findings(findings, check_text(provision, outcomes.back()), outcomes.back().verdict.safe());
  }
  findings.json = check_json(provision, outcomes);
  if (stored_model(results.header())->yielding())
    warn(
        "this judges displacements. To judge ductility, run the campaign with the formula or provision under "
        "[model], and check it with neither");
  if (!provision.confirmed) warn(unconfirmed_provision);
  return findings;
}

Findings ductility_findings(const Results& results, const Selection& selection,
                            const DuctilitySettings& settings) {
  Findings findings;
  std::vector<DuctilityVerdict> verdicts;
  for (const Selection& part : split_by_damping(selection)) {
    const DuctilityVerdict& verdict = verdicts.emplace_back(judge_ductility(results, part, settings));
    if (verdict.overall.points == 0) throw InputError(ductility_sentences(verdict).front());
    add_findings(findings, ductility_text(verdict), verdict.safe());
  }
  findings.json = ductility_json(verdicts);
  return findings;
}

Findings check_results(const Results& results, const Selection& selection, const CheckRequest& request,
                       const Warn& warn) {
  const auto& [formula, name, files, kind, settings] = request;
  if (!formula && !name && stored_model(results.header())->yielding()) {
    if (settings.accidental || kind.edge != Edge::flexible || !files.empty())
      throw InputError(
          "the options accidental, edge and provisions go with a formula or a provision. Without those, both "
          "edges' ductility is judged, under the design in the campaign's [model]");
    return ductility_findings(results, selection, {kind.pooling, settings.sigmas, settings.everywhere});
  }
  if (formula.has_value() == name.has_value())
    throw InputError(
        "give either a formula or a provision (--formula TEXT or --provision NAME); 'eccentra provisions' "
        "lists the names");
  const Provision provision =
      formula ? provision_from(*formula, kind.edge) : find_provision(read_provisions(files), *name);
  return check_findings(results, selection, kind, provision, settings, warn);
}

}  // namespace eccentra
