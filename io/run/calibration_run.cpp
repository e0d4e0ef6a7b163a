#include "io/run/calibration_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "engine/calibration/design_calibration.hpp"
#include "engine/campaign/preflight.hpp"
#include "engine/models/inelastic_variables.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/output/printable.hpp"
#include "io/results/results_file.hpp"
#include "io/text/toml_value.hpp"
#include "records/text/encoding.hpp"
#include "records/text/strings.hpp"
#include "support/checksum.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace rounds {

using Changes = std::map<std::string, std::string>;

/// The keys of [model] that may hold free names, with their formulas.
Changes open_formulas(const TomlValue& model) {
  Changes formulas;
  for (const char* key : design_keys) {
    const auto value = model.find(key);
    if (value && value->is_list())
      value->fail(fmt::format("{} is a list, but one design is calibrated at a time; keep one", key));
    if (value && value->is_text() &&
        is_one_of(key, {"formula", "stiff_formula", "accidental", "strength_factor"}))
      formulas[key] = value->text();
  }
  if (formulas.empty())
    model.fail(fmt::format(
        R"(it has no formula to calibrate. Give a yielding model one, such as formula = "e + p"; or run the campaign, and give its results with {})",
        mention::option("formula", "TEXT")));
  return formulas;
}

template <class Items, class Spell>
std::string list_of(const Items& items, const Spell& spell) {
  std::vector<std::string> quoted;
  quoted.reserve(items.size());
  for (const auto& item : items) quoted.push_back(toml_quoted(spell(item)));
  return fmt::format("[{}]", fmt::join(quoted, ", "));
}

/// What a verdict reads.
std::vector<std::string> judged_variables(const Description& about) {
  if (about.collapse)
    return {about.collapse->own.reduction, about.collapse->symmetric.reduction, about.collapse->strength};
  std::vector<std::string> names{about.yielding.value().strength};
  std::vector sides{about.yielding.value().ductility};
  if (about.both_ways) sides.push_back(cross_ductility_variables());
  for (const EdgeVariables& side : sides)
    names.insert(names.end(), {side.flexible, side.stiff, side.uncoupled.value()});
  return names;
}

class TrialRounds {
 public:
  TrialRounds(OpenCampaign open, const FreeNames& free, const CalibrationRun& run, std::atomic<bool>& stop)
      : path_(open.path),
        name_(path_.empty() ? "campaign" : printable(path_.string())),
        text_(decode_text(std::move(open.text))),
        root_(TomlValue::parse(text_, name_)),
        free_(free),
        run_(run),
        stop_(stop),
        formulas_(open_formulas(root_.require("model", R"([model] with kind = "inelastic-plan")"))) {
    std::vector<std::string> texts;
    for (const auto& [key, formula] : formulas_) texts.push_back(formula);
    validate(free, texts, most_design_names);
    const Campaign middle = parse_campaign(in_the_middle(), path_, run.warn, std::move(open.arrays));
    preflight(middle, run.warn);
    records_ = middle.records;
    const std::string variables = list_of(judged_variables(family_of(middle)->about()), std::identity());
    root_ = TomlValue::parse(root_.file_with("output", {{"variables", variables}}), name_);
  }

  Campaign with_values(const std::vector<std::vector<double>>& values) const {
    Changes changes;
    for (const auto& one : formulas_)
      changes[one.first] = list_of(values, [&](const std::vector<double>& own) {
        return eccentra::with_values(one.second, free_, own);
      });
    return campaign_with(changes);
  }

  Campaign with_provisions(const std::vector<Design>& provisions) const {
    Changes changes{{"provisions", ""}, {"provision", ""}};
    // They are spelled out, since a user's own provision may be in a file that the campaign does not name.
    for (const std::string key : design_keys)
      if (key != "provision")
        changes[key] = list_of(provisions, [&](const Design& one) {
          ModelOptions options = design_options(one, true);
          options.insert({{"strength_factor", "none"}, {"equal_strength", "false"}});
          return options.at(key);
        });
    return campaign_with(changes);
  }

  std::unique_ptr<Results> results_of(const Campaign& campaign, const std::string& words) {
    std::uint64_t sum = checksum(std::as_bytes(std::span(campaign.text)));
    for (const RecordInfo& record : records_->index())
      sum = checksum(std::as_bytes(std::span(&record.checksum, 1)), sum);
    const std::filesystem::path file = run_.folder / fmt::format("round-{:016x}.h5", sum);
    const bool done = std::filesystem::exists(file);
    files_.push_back(file);
    run_.note(fmt::format("round {}: {}{}", files_.size(), words, done ? ", done earlier" : ""));
    if (!done) compute(campaign, file);
    return open_results(file);
  }

  /// The folder goes too, unless it holds something else.
  void remove_files() const {
    std::error_code ignored;
    for (const std::filesystem::path& file : files_) std::filesystem::remove(file, ignored);
    std::filesystem::remove(run_.folder, ignored);
  }

 private:
  /// The user's own text where that can be, so that errors name its lines.
  std::string in_the_middle() const {
    std::string text = text_;
    Changes changes;
    for (const auto& [key, formula] : formulas_) {
      const std::string filled = eccentra::with_values(formula, free_, middles(free_));
      changes[key] = toml_quoted(filled);
      for (const char* quote : {"\"", "'"})
        for (std::size_t at = 0; (at = text.find(quote + formula + quote, at)) != std::string::npos;
             at += filled.size() + 2)
          text.replace(at + 1, formula.size(), filled);
    }
    const std::string rewritten = root_.file_with("model", changes);
    return TomlValue::parse(text, name_).file_with("model", {}) == rewritten ? text : rewritten;
  }

  Campaign campaign_with(const Changes& changes) const {
    try {
      Campaign campaign =
          parse_campaign_without_records(root_.file_with("model", changes), path_, [](const std::string&) {});
      campaign.records = records_;
      return campaign;
    } catch (const InputError& error) {  // its line is not one of the user's file
      const std::string_view message = error.what();
      throw InputError(
          name_, fmt::format("a design that is to be tried cannot be built; narrow {}. {}",
                             mention::option("free"), message.substr(message.find(": ", name_.size()) + 2)));
    }
  }

  void compute(const Campaign& campaign, const std::filesystem::path& file) const {
    preflight(campaign, [](const std::string&) {});
    std::error_code error;
    std::filesystem::create_directories(run_.folder, error);
    if (error)
      throw InputError(printable(run_.folder.string()), "cannot be made a folder: " + error.message());
    RunSetup setup{.output = file,
                   .workers = {.threads = run_.threads},
                   .warn = run_.warn,
                   .on_progress = run_.next_round()};
    ProcessorRequest request = processor_request(campaign, setup);
    request.name = run_.backend;
    request.devices = run_.devices;
    const std::unique_ptr<Processor> processor = choose_processor(request, campaign.solver, run_.warn);
    setup.workers.processor = processor.get();
    if (stop_ || compute_campaign(campaign, setup, stop_).blocks_left > 0)
      throw RunError(
          fmt::format("stopped in round {}, with the finished work kept in {}; the same command resumes",
                      files_.size(), printable(run_.folder.string())));
  }

  std::filesystem::path path_;
  std::string name_;
  std::string text_;
  TomlValue root_;
  const FreeNames& free_;
  const CalibrationRun& run_;
  std::atomic<bool>& stop_;
  Changes formulas_;
  std::shared_ptr<const RecordSet> records_;
  std::vector<std::filesystem::path> files_;
};

}  // namespace rounds
}  // namespace

Calibration calibrate_campaign(OpenCampaign open, const Filter& filter, const DuctilitySettings& check,
                               const CalibrationSettings& settings, const CalibrationRun& run,
                               std::atomic<bool>& stop) {
  rounds::TrialRounds all(std::move(open), settings.free, run, stop);
  const ResultsHeader header = results_header(all.with_values({middles(settings.free)}), "");
  if (std::ranges::count(filter.axes, "design", &AxisFilter::axis) > 0)
    throw InputError("the designs are the calibration's own trials, so none can be selected; leave that out");
  const TrialRunner runner{
      [&](const std::vector<std::vector<double>>& values) {
        return all.results_of(all.with_values(values), values.size() == 1
                                                           ? values_text(settings.free, values.front())
                                                           : readable_count(values.size(), "design"));
      },
      [&](const std::vector<Design>& provisions) {
        return all.results_of(all.with_provisions(provisions), readable_count(provisions.size(), "code"));
      }};
  Calibration found =
      calibrate_design(runner, header, select_for_statistics(header, filter), check, settings);
  if (!run.keeps) all.remove_files();
  return found;
}

}  // namespace eccentra
