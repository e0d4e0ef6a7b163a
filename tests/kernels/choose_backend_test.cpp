#include "kernels/choose_backend.hpp"
#include "tests/harness/catch.hpp"

#include <map>

namespace eccentra::test {
namespace {

class ListedDevice final : public Device {
 public:
  explicit ListedDevice(DeviceInfo info) : info_(std::move(info)) {}
  const DeviceInfo& info() const override { return info_; }
  std::size_t usable_memory() override { return std::size_t{1} << 30; }
  std::unique_ptr<DeviceStream> open_stream() override { return nullptr; }

 private:
  DeviceInfo info_;
};

struct Machine {
  std::map<std::string, DeviceList> apis{{"cuda", {.fault = "no driver"}},
                                         {"opencl", {.fault = "not built"}}};
  std::vector<std::string> warnings;

  void add(const std::string& api, bool is_gpu, bool has_double = true) {
    auto& devices = apis[api].devices;
    const std::string id = api + ":" + std::to_string(devices.size());
    devices.push_back(std::make_shared<ListedDevice>(
        DeviceInfo{.id = id, .name = "x", .is_gpu = is_gpu, .has_double = has_double}));
  }

  std::string choice(const BackendRequest& request, const SolverSettings& settings = {}) {
    return choose_backend(
               request, settings, [&](const std::string& text) { warnings.push_back(text); },
               [&](const std::string& api) { return apis.at(api); })
        ->description();
  }
};

}  // namespace

TEST_CASE_METHOD(Machine, "auto takes real GPUs, CUDA first, and never OpenCL on a CPU") {
  CHECK_THAT(choice({}), StartsWith("cpu"));
  add("opencl", false);
  CHECK_THAT(choice({}), StartsWith("cpu"));
  CHECK(choice({"opencl"}) == "opencl:0 (x)");
  add("opencl", true);
  CHECK(choice({}) == "opencl:1 (x)");
  add("cuda", true);
  add("cuda", true);
  CHECK(choice({}) == "cuda:0 (x) + cuda:1 (x)");
  CHECK_THAT(choice({"cpu"}), StartsWith("cpu"));
  CHECK(warnings.empty());
}

TEST_CASE_METHOD(Machine, "a back end asked for by name says why it is unusable") {
  CHECK_THROWS_WITH(choice({"cuda"}), has_text("no driver"));
  CHECK_THROWS_WITH(choice({"opencl"}), has_text("not built"));
  add("opencl", true, false);
  CHECK_THROWS_WITH(choice({"opencl"}, {.precision = Precision::binary64}), has_text("no double precision"));
  CHECK_THROWS_WITH(choice({"opencl", {"3"}}), has_text("no device"));
}

TEST_CASE_METHOD(Machine, "auto says why it passes over a GPU") {
  add("cuda", true, false);
  CHECK_THAT(choice({}, {.tolerance = 1e-6}), StartsWith("cpu"));
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], has_text("no double precision"));
}

TEST_CASE_METHOD(Machine, "devices are picked by number or name, and divided among a machine's ranks") {
  for (int i = 0; i < 4; ++i) add("cuda", true);
  CHECK(choice({"auto", {"2"}}) == "cuda:2 (x)");
  CHECK(choice({"auto", {"cuda:3", "1"}}) == "cuda:3 (x) + cuda:1 (x)");
  CHECK(choice({.local_rank = 1, .local_ranks = 2}) == "cuda:1 (x) + cuda:3 (x)");
  CHECK(choice({.local_rank = 5, .local_ranks = 8}) == "cuda:1 (x)");
}

}  // namespace eccentra::test
