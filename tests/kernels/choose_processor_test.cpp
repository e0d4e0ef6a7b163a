#include "kernels/choose_processor.hpp"
#include "tests/harness/catch.hpp"

#include <map>
#include <utility>

namespace eccentra::test {
namespace {

class ListedDevice final : public Device {
 public:
  explicit ListedDevice(DeviceInfo info) : info_(std::move(info)) {}
  const DeviceInfo& info() const override { return info_; }
  std::size_t usable_memory() override { return free_memory; }
  std::unique_ptr<DeviceStream> open_stream() override { return nullptr; }
  std::string probe() override {
    started = true;
    return busy ? "it is busy" : "";
  }

  std::size_t free_memory = std::size_t{1} << 30;
  bool busy = false;
  bool started = false;
  double speedup = 10;  ///< Over one thread; 0 if it fails its trial.

 private:
  DeviceInfo info_;
};

struct Machine {
  std::map<std::string, DeviceList> apis{{"cuda", {.fault = "no driver"}},
                                         {"opencl", {.fault = "not built"}}};
  std::vector<std::string> warnings;
  std::vector<TrialWork> trials;
  std::size_t listings = 0;

  ListedDevice& add(const std::string& api, DeviceInfo info) {
    auto& devices = apis[api].devices;
    info.id = api + ":" + std::to_string(devices.size());
    const auto device = std::make_shared<ListedDevice>(std::move(info));
    devices.push_back(device);
    return *device;
  }

  ListedDevice& add(const std::string& api, bool is_gpu, bool has_double = true) {
    return add(api, {.name = "x", .is_gpu = is_gpu, .has_double = has_double});
  }

  /// The warnings since the last call, a line each.
  std::string said() {
    std::string text;
    for (const std::string& warning : std::exchange(warnings, {})) text += warning + "\n";
    return text;
  }

  double trial(const Device& device, const TrialWork& work) {
    trials.push_back(work);
    const double speedup = dynamic_cast<const ListedDevice&>(device).speedup;
    if (speedup == 0) throw RunError("wrong answers");
    return speedup / static_cast<double>(work.threads);
  }

  std::string choice(ProcessorRequest request, const SolverSettings& settings = {}) {
    if (request.threads == 0) request.threads = 1;
    const auto list = [&](const std::string& api) {
      ++listings;
      return apis.at(api);
    };
    const auto try_device = [&](const std::shared_ptr<Device>& device, const TrialWork& work) {
      return trial(*device, work);
    };
    return choose_processor(request, settings, [&](const std::string& text) { warnings.push_back(text); },
                            {list, try_device, [] { return true; }})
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

TEST_CASE_METHOD(Machine, "a busy GPU is skipped, and only auto turns to the CPU") {
  add("cuda", true).busy = true;
  CHECK_THROWS_AS(choice({"cuda"}), RunError);
  CHECK_THROWS_WITH(choice({"auto", {"0"}}), has_text("cuda:0 (x) is unusable: it is busy"));
  CHECK_THAT(choice({}), StartsWith("cpu"));
  CHECK(said() == "cuda:0 (x) is unusable: it is busy\n");
  add("cuda", true);
  for (const char* name : {"auto", "cuda"}) {
    CHECK(choice({name}) == "cuda:1 (x)");
    CHECK(choice({.name = name, .local_ranks = 2}) == "cuda:1 (x)");
    CHECK_THAT(said(), has_text("cuda:0 (x) is unusable: it is busy"));
  }
}

TEST_CASE_METHOD(Machine, "a rank leaves the GPUs of other ranks alone") {
  const ListedDevice& other = add("cuda", true);
  add("cuda", true);
  CHECK(choice({.name = GENERATE("auto", "cuda"), .local_rank = 1, .local_ranks = 2}) == "cuda:1 (x)");
  CHECK_FALSE(other.started);
}

TEST_CASE_METHOD(Machine, "auto passes over a GPU that is integrated, full, wrong or slow") {
  const auto passes_over = [&](const std::string& reason) {
    CHECK_THAT(choice({.threads = 8}), StartsWith("cpu"));
    CHECK(warnings.size() == 1);
    CHECK_THAT(said(), has_text("cuda:0 (x)") && has_text(reason));
    CHECK(choice({"cuda"}) == "cuda:0 (x)");
    CHECK(choice({"auto", {"0"}}) == "cuda:0 (x)");
    apis["cuda"].devices.clear();
  };
  add("cuda", {.name = "x", .is_gpu = true, .integrated = true});
  passes_over("integrated");
  add("cuda", true).free_memory = 100'000'000;
  passes_over("short of memory");
  add("cuda", true).speedup = 0;
  passes_over("failed a trial (wrong answers)");
  add("cuda", true).speedup = 9.6;
  passes_over("1.2 times the speed of the CPU on 8 threads");
}

TEST_CASE_METHOD(Machine, "auto weighs a rank's GPUs together against its threads") {
  add("cuda", true);
  CHECK(choice({.local_ranks = 4}) == "cuda:0 (x)");
  CHECK_THAT(choice({.local_ranks = 8}), StartsWith("cpu"));
  add("cuda", true).speedup = 4;
  CHECK_THAT(choice({.threads = 8}), StartsWith("cpu"));
  add("cuda", true);
  warnings.clear();
  CHECK(choice({.threads = 8}) == "cuda:0 (x) + cuda:2 (x)");
  CHECK_THAT(said(), StartsWith("cuda:1 (x) is passed over") && has_text("slower than another GPU"));
}

TEST_CASE_METHOD(Machine, "a card has one trial, of the run's kind of work") {
  add("cuda", true).speedup = 1;
  add("opencl", true);
  const SolverSettings settings{.method = Method::newmark};
  CHECK_THAT(choice({.modes = 9, .threads = 3, .yielding = InelasticShape{}}, settings), StartsWith("cpu"));
  REQUIRE(trials.size() == 1);
  CHECK(trials[0].settings == settings);
  CHECK(trials[0].modes == 9);
  CHECK(trials[0].yielding == InelasticShape{});
}

TEST_CASE_METHOD(Machine, "auto starts no more GPUs than the run repays") {
  for (int i = 0; i < 4; ++i) add("cuda", true);
  CHECK_THAT(choice({.cpu_seconds = [] { return 9; }}), StartsWith("cpu"));
  CHECK(listings == 0);
  CHECK(choice({.cpu_seconds = [] { return 25; }}) == "cuda:0 (x) + cuda:1 (x)");
  CHECK_THAT(choice({.name = "cuda", .cpu_seconds = [] { return 0; }}), has_text("cuda:3"));
  CHECK(warnings.empty());
}

TEST_CASE("without a GPU, auto estimates nothing and says nothing") {
  if (may_have_gpu()) return;
  const auto estimate = [] {
    FAIL("it asked for an estimate");
    return 0;
  };
  const auto warn = [](const std::string& text) { FAIL(text); };
  CHECK_THAT(choose_processor({.cpu_seconds = estimate}, {}, warn)->description(), StartsWith("cpu"));
}

TEST_CASE("earlier hardware is known by its ids, whatever its names hold") {
  const EarlierWork work =
      earlier_work({"opencl:0 (pthread cpu (R) + more) + opencl:1 (cuda:0 (x))", "cuda:2 (cut sho"});
  CHECK_FALSE(work.on_cpu);
  CHECK(work.devices.at("opencl") == std::set<std::string>{"pthread cpu (R) + more", "cuda:0 (x)"});
  CHECK(work.devices.at("cuda") == std::set<std::string>{"cut sho"});
  CHECK(earlier_work({"cuda:0 (x), then cpu (AVX2)"}).on_cpu);
  CHECK(earlier_work({"my own", "", " ("}).devices.empty());
}

TEST_CASE_METHOD(Machine, "a resumed run keeps its back end where it can") {
  add("cuda", {.name = "y", .is_gpu = true});
  ListedDevice& used = add("cuda", true);
  used.speedup = 0.1;
  add("opencl", true);
  const auto resumed = [&](const std::vector<std::string>& earlier) {
    return choice({.earlier = earlier_work(earlier)});
  };
  CHECK_THAT(resumed({"cpu (AVX2)"}), StartsWith("cpu"));
  CHECK(listings == 0);
  CHECK(resumed({"cuda:3 (x) + cuda:4 (x)"}) == "cuda:1 (x)");
  CHECK(resumed({"opencl:0 (x)"}) == "opencl:0 (x)");
  CHECK(choice({.cpu_seconds = [] { return 0; }, .earlier = earlier_work({"cuda:0 (x)"})}) == "cuda:1 (x)");
  CHECK(choice({.name = "opencl", .earlier = earlier_work({"cpu (AVX2)"})}) == "opencl:0 (x)");
  CHECK(trials.empty());
  CHECK(said().empty());

  CHECK(resumed({"cuda:0 (x), then cpu (AVX2)"}) == "cuda:0 (y)");
  CHECK_THAT(said(), !has_text("began"));
  used.busy = true;
  CHECK(resumed({"cuda:0 (x)"}) == "cuda:0 (y)");
  CHECK(warnings.size() == 2);
  CHECK_THAT(said(), has_text("it is busy") && has_text("began on cuda:0 (x), which cannot be used now"));
}

}  // namespace eccentra::test
