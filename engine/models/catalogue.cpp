#include "engine/models/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/models/building_family.hpp"
#include "engine/models/disc.hpp"
#include "engine/models/inelastic_building.hpp"
#include "engine/models/inelastic_plan.hpp"
#include "engine/models/plan.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

struct ModelKind {
  std::string name;
  std::vector<OptionRule> rules;
  std::function<std::shared_ptr<const Model>(const ModelSetup&)> make;
};

template <class Kind>
ModelKind kind_with_options(const char* name) {
  return {name, Kind::option_rules(), [](const ModelSetup& setup) { return std::make_shared<Kind>(setup); }};
}

std::vector<ModelKind> model_kinds() {
  return {{"disc", {}, [](const ModelSetup&) { return std::make_shared<Disc>(); }},
          kind_with_options<Plan>("plan"),
          kind_with_options<BuildingFamily>("building"),
          kind_with_options<InelasticPlan>(InelasticPlan::kind_name),
          kind_with_options<InelasticBuilding>(InelasticBuilding::kind_name)};
}

ModelKind find_kind(std::string_view name) {
  const std::vector<ModelKind> kinds = model_kinds();
  std::vector<std::string> names(kinds.size());
  std::transform(kinds.begin(), kinds.end(), names.begin(), [](const ModelKind& kind) { return kind.name; });
  return kinds[find_name("model kind", name, names)];
}

}  // namespace

bool is_model_kind(std::string_view kind) {
  const std::vector<ModelKind> kinds = model_kinds();
  return std::any_of(kinds.begin(), kinds.end(), [&](const ModelKind& known) { return known.name == kind; });
}

std::vector<OptionRule> option_rules(std::string_view kind) { return find_kind(kind).rules; }

std::shared_ptr<const Model> make_model(std::string_view kind, ModelSetup setup) {
  const ModelKind found = find_kind(kind);
  for (const auto& option : setup.options)
    if (std::none_of(found.rules.begin(), found.rules.end(),
                     [&](const OptionRule& rule) { return rule.name == option.first; }))
      throw InputError(fmt::format("the model '{}' has no option '{}'", kind, option.first));
  for (const OptionRule& rule : found.rules)
    if (!rule.fallback.empty() || setup.options.contains(rule.name))
      rule.check(setup.options.try_emplace(rule.name, rule.fallback).first->second);
  return found.make(setup);
}

}  // namespace eccentra
