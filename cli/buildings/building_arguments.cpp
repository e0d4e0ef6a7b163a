#include "cli/buildings/building_arguments.hpp"

#include "cli/campaigns/progress_display.hpp"
#include "cli/console.hpp"

namespace eccentra::cli {

void BuildingArguments::declare(const Command& command) {
  command.option("building FILE.toml", path, "A building file").required();
  command.option("--model", model, "How members slope at the floors; overrides the file")
      .one_of(slope_model_names());
  command.flag("--json", json, "Print JSON, with every digit");
  hardware.declare(command, "For time histories; auto takes the CPU");
}

void BuildingArguments::declare_damping(const Command& command) {
  command.option("--damping RATIO", damping, "Of every mode; overrides the file, whose default is 0.05");
}

OpenBuilding BuildingArguments::open() const {
  hardware.thread_count();
  return open_building(read_building(path, warn), model, damping, warn);
}

OpenBuilding BuildingArguments::open_elastic() const {
  OpenBuilding opened = open();
  warn_if_not_elastic(opened, warn);
  return opened;
}

ShakingRequest BuildingArguments::on_hardware(ShakingRequest request) const {
  const auto show = [display = std::make_shared<std::optional<ProgressDisplay>>(std::in_place)](
                        std::size_t done, std::size_t total) {
    if (display->has_value()) (*display)->show(counted_progress(done, total));
    if (done == total) display->reset();  // which clears the bar, before any findings
  };
  request.hardware = {hardware.backend, hardware.devices, hardware.thread_count(), show, warn};
  return request;
}

ExitCode BuildingArguments::show(const Findings& findings) const {
  print(json ? findings.json : findings.text);
  return ExitCode::done;
}

void declare_shaking(const Command& command, ShakingRequest& request) {
  command.option("--direction", request.direction, "Of the shaking; by default y").one_of({"x", "y"});
  command.option("--angle DEGREES", request.angle, "The same in degrees, anticlockwise from x");
  command.flag("--pairs", request.pairs, "Apply the two horizontals of each recording together");
}

std::shared_ptr<const RecordSet> shaking_records(const RecordArguments& arguments) {
  return arguments.given() ? arguments.open({}) : nullptr;
}

}  // namespace eccentra::cli
