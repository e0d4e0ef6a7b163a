#include "tests/cuda_double/module/environment.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <string>
#include <string_view>

#include "tests/cuda_double/module/rules.hpp"

namespace eccentra::cuda_double {
namespace {

std::string_view variable(const std::string& name) {
  const char* text = std::getenv(("CUDA_DOUBLE_" + name).c_str());
  return text == nullptr ? "" : text;
}

template <class Value>
void read_number(const std::string& name, Value& value) {
  const std::string_view text = variable(name);
  if (text.empty()) return;
  int number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  require(error == std::errc{} && end == text.end(), ("CUDA_DOUBLE_" + name + " must be a number").c_str());
  value = static_cast<Value>(number);
}

void read_failure(Failure& failure) {
  constexpr std::array<std::string_view, 3> names{"transient", "exhausted", "sticky"};  // in Failure's order
  if (variable("FAILURE").empty()) return;
  const auto* found = std::find(names.begin(), names.end(), variable("FAILURE"));
  require(found != names.end(), "CUDA_DOUBLE_FAILURE must be transient, exhausted or sticky");
  failure = static_cast<Failure>(found - names.begin());
}

}  // namespace

Settings settings_from_environment() {
  Settings settings;
  read_number("GPUS", settings.gpus);
  read_number("MULTIPROCESSORS", settings.multiprocessors);
  read_number("MEGABYTES", settings.megabytes);
  read_number("COMPUTE", settings.compute);
  read_number("DRIVER", settings.driver);
  read_number("OLDEST_CODE", settings.oldest_code);
  read_number("BUSY_GPU", settings.busy_gpu);
  read_number("INTEGRATED_GPU", settings.integrated_gpu);
  read_number("FAIL_AT", settings.fail_at);
  read_number("FAILING_GPU", settings.failing_gpu);
  read_failure(settings.failure);
  read_number("SKIP_KERNELS", settings.skip_kernels);
  read_number("REPORT", settings.report);
  return settings;
}

}  // namespace eccentra::cuda_double
