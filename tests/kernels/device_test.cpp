// The host driver, on a real device behind a wrapper that can watch it, starve it or spoil its results.

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <deque>
#include <functional>
#include <numeric>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/device_processor.hpp"
#include "kernels/device/guarded_devices.hpp"
#include "kernels/device/parity.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/packing.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

const std::shared_ptr<Device>& real_device() {
  if (usable_devices().empty()) std::exit(77);  // ctest's code for a skipped test
  return usable_devices().front();
}

class WrappedDevice final : public Device {
 public:
  DeviceInfo description = real_device()->info();
  std::size_t largest_buffer = SIZE_MAX;  ///< [bytes]
  float result_factor = 1;
  std::atomic<std::size_t> launches = 0;
  std::atomic<std::size_t> wide_launches = 0;
  std::atomic<std::size_t> refusals = 0;
  std::atomic<std::size_t> downloaded = 0;              ///< [bytes]
  std::atomic<std::size_t> uploaded_systems = 0;        ///< [bytes]
  std::atomic<std::size_t> largest_systems_buffer = 0;  ///< [bytes]
  std::atomic<std::size_t> calls = 0;                   ///< To open a stream, or on one.
  std::function<void(std::size_t)> before_call = [](std::size_t /*number*/) {};

  WrappedDevice() { description.is_gpu = true; }  // so that it gets two streams

  const DeviceInfo& info() const override { return description; }
  std::size_t usable_memory() override { return real_device()->usable_memory(); }
  std::unique_ptr<DeviceStream> open_stream() override {
    before_call(calls++);
    return std::make_unique<Stream>(*this);
  }

 private:
  class Stream final : public DeviceStream {
   public:
    explicit Stream(WrappedDevice& owner) : owner_(owner) {}

    void allocate(DeviceBuffer buffer, std::size_t bytes) override {
      owner_.before_call(owner_.calls++);
      if (buffer == DeviceBuffer::systems)
        owner_.largest_systems_buffer = std::max(owner_.largest_systems_buffer.load(), bytes);
      if (bytes > owner_.largest_buffer) {
        ++owner_.refusals;
        throw DeviceMemoryError("out of memory");
      }
      inner_->allocate(buffer, bytes);
    }

    void upload(DeviceBuffer buffer, std::span<const std::byte> bytes, std::size_t offset) override {
      owner_.before_call(owner_.calls++);
      if (buffer == DeviceBuffer::systems) owner_.uploaded_systems += bytes.size();
      inner_->upload(buffer, bytes, offset);
    }

    void download(DeviceBuffer buffer, std::span<std::byte> bytes) override {
      owner_.before_call(owner_.calls++);
      inner_->download(buffer, bytes);
      owner_.downloaded += bytes.size();
      if (owner_.result_factor == 1) return;
      for (float& value : std::span(reinterpret_cast<float*>(bytes.data()), bytes.size() / sizeof(float)))
        value *= owner_.result_factor;
    }

    void launch(DeviceKernel kernel, KernelVariant variant, LaunchSize size, std::uint32_t first,
                std::uint32_t last) override {
      owner_.before_call(owner_.calls++);
      ++owner_.launches;
      owner_.wide_launches += variant.wide ? 1 : 0;
      inner_->launch(kernel, variant, size, first, last);
    }

    void inverse_transforms(bool wide, std::size_t length, std::size_t count) override {
      inner_->inverse_transforms(wide, length, count);
    }

   private:
    WrappedDevice& owner_;
    std::unique_ptr<DeviceStream> inner_ = real_device()->open_stream();
  };
};

struct DeviceProblem {
  ModalBatch systems = sample_systems({.count = 700, .shortest_period = 0.2, .dampings = {0.05}});
  std::vector<double> record = sample_noise(2500, 0.8, 1);
  std::shared_ptr<WrappedDevice> device = std::make_shared<WrappedDevice>();

  std::vector<double> on(Processor&& processor, const SolverSettings& settings = {}) const {
    return compute_peaks(processor, systems, record, 0.01, settings);
  }

  std::vector<double> plainly(const SolverSettings& settings = {}) const {
    return on(DeviceProcessor({real_device()}), settings);
  }
};

/// One runner, given tasks directly.
struct RunnerProblem {
  std::shared_ptr<WrappedDevice> device = std::make_shared<WrappedDevice>();
  UsageMeter meter;

  Runners runner(std::size_t memory = std::size_t{1} << 30, double launch_steps = 1 << 24) {
    return {0, device, memory, launch_steps, meter};
  }

  static ElasticTask task_of(const ModalBatch& systems, const Motion& motion,
                             std::shared_ptr<BatchCache> cache = nullptr, bool wide = false) {
    ElasticTask task{.systems = &systems,
                     .motion = &motion,
                     .effort = {.wide = wide || motion.settings().substeps},
                     .cache = std::move(cache)};
    task.members.resize(systems.size());
    std::iota(task.members.rbegin(), task.members.rend(), 0);
    task.peaks.resize(systems.size() * systems.outputs);
    task.amplitudes.resize(systems.size() * systems.modes);
    return task;
  }

  /// The peaks and amplitudes of all the tasks.
  static std::vector<double> solved(Runners& runner, std::vector<ElasticTask> tasks) {
    std::vector<Slice> slices;
    for (ElasticTask& task : tasks)
      for (const Slice& slice : slices_of(task)) slices.push_back(slice);
    std::span<const Slice> left = slices;
    runner.elastic.run(left);
    std::vector<double> values;
    for (const ElasticTask& task : tasks)
      for (const auto* part : {&task.peaks, &task.amplitudes})
        values.insert(values.end(), part->begin(), part->end());
    return values;
  }

  /// The same, each on a new stream and without its cache.
  static std::vector<double> afresh(const std::vector<ElasticTask>& tasks) {
    UsageMeter unread;
    std::vector<double> values;
    for (ElasticTask task : tasks) {
      task.cache = nullptr;
      Runners own = {0, real_device(), std::size_t{1} << 30, 1 << 24, unread};
      for (const double value : solved(own, {task})) values.push_back(value);
    }
    return values;
  }
};

struct YieldingProblem {
  InelasticBatch floors = sample_floors({Hysteresis::peak_oriented, 3, 0}, 150, 1);
  Motion motion{sample_noise(200, 0.8, 1), 0.01, {.method = Method::newmark, .tolerance = 1e-2}};
  std::shared_ptr<WrappedDevice> device = std::make_shared<WrappedDevice>();

  std::vector<InelasticResponse> on(Processor&& processor) const {
    return compute_responses(processor, floors, motion).responses;
  }
};

}  // namespace

TEST_CASE_METHOD(DeviceProblem, "the spot check passes a sound device and stops a slightly wrong one",
                 "[device]") {
  const auto checked = [&] {
    return GuardedDevices(std::make_unique<DeviceProcessor>(std::vector<std::shared_ptr<Device>>{device}));
  };
  CHECK(on(checked()) == plainly());
  device->result_factor = 1.002F;
  CHECK_THROWS_AS(on(checked()), RunError);
  CHECK_THROWS_WITH(on(checked()), has_text("spot check failed"));
}

TEST_CASE_METHOD(DeviceProblem, "only peaks come back from a device", "[device]") {
  on(DeviceProcessor({device}), {.precision = Precision::binary64});
  CHECK(device->downloaded == sizeof(double) * 704 * 6);  // whole groups; four peaks and two amplitudes
}

TEST_CASE_METHOD(DeviceProblem, "a failed allocation makes batches smaller and changes no value",
                 "[device]") {
  const SolverSettings settings{.method = GENERATE(Method::exact, Method::fft),
                                .precision = Precision::binary64};
  device->largest_buffer = settings.method == Method::fft ? 5'000'000 : 240'000;
  device->description.compute_units = 4;
  CHECK(on(DeviceProcessor({device}), settings) == plainly(settings));
  CHECK(device->refusals > 0);
  device->largest_buffer = 100;
  CHECK_THROWS_WITH(on(DeviceProcessor({device}), settings), has_text("even the smallest batch"));
}

TEST_CASE_METHOD(DeviceProblem, "short launches change no value", "[device]") {
  const SolverSettings settings =
      GENERATE(SolverSettings{}, SolverSettings{.method = Method::newmark, .substeps = 3});
  const std::size_t modes = GENERATE(2, 8, 70);
  if (modes > 2) systems = sample_systems({.count = 4, .modes = modes, .outputs = 7, .shortest_period = 2});
  CHECK(on(DeviceProcessor({device}, 1 << 12), settings) == plainly(settings));
  CHECK(device->launches >= 2 * record.size() / 128);
}

TEST_CASE_METHOD(DeviceProblem, "every shape of kernel keeps the tolerance on random problems", "[device]") {
  const std::uint64_t seed = GENERATE(range(1U, 25U));
  std::mt19937_64 random(seed);
  const auto one_of = [&](const std::vector<std::size_t>& choices) {
    return choices[random() % choices.size()];
  };
  const std::size_t modes = seed % 3 == 0 ? one_of({63, 64, 65, 130}) : 3 + random() % 10;
  systems = sample_systems({.count = 5,
                            .modes = modes,
                            .outputs = one_of({1, 7, 8, 8, 9, modes > 12 ? 65U : 4U}),
                            .shortest_period = modes > 12 ? 1 : 0.05,
                            .seed = seed});
  for (std::size_t m = 0; seed % 2 == 0 && m < modes; ++m) systems.component.push_back(random() % 2);
  const std::size_t samples = one_of({1, 15, 16, 127, 128, 129, 300});
  const std::vector<double> first = sample_noise(samples, 0.7, seed);
  const std::vector<double> second = sample_noise(samples, 0.2, 100 + seed);
  const auto peaks = [&](Processor&& processor, const SolverSettings& settings) {
    const Motion motion(first, second, 0.01, settings);
    Job job{&systems, &motion};
    compute_peaks(processor, std::span(&job, 1));
    return job.peaks;
  };
  CAPTURE(seed, modes, systems.outputs, samples);
  const std::vector<double> truth = peaks(CpuProcessor(), {.tolerance = 1e-7});
  for (const SolverSettings& settings : {SolverSettings{}, {.method = Method::newmark, .tolerance = 1e-5}})
    CHECK(worst_error(peaks(DeviceProcessor({device}), settings), truth, systems.outputs) <=
          settings.tolerance);
  const SolverSettings textbook{.method = Method::newmark, .substeps = static_cast<int>(one_of({1, 3, 20}))};
  CHECK(worst_error(peaks(DeviceProcessor({device}), textbook), peaks(CpuProcessor(), textbook),
                    systems.outputs) <= 1e-8);
}

TEST_CASE_METHOD(RunnerProblem, "a device finds the amplitudes that the CPU finds", "[device]") {
  const std::size_t modes = GENERATE(3, 6, 70);
  ModalBatch systems = sample_systems(
      {.count = 3, .modes = modes, .shortest_period = 0.03, .longest_period = 0.05, .dampings = {0.05}});
  for (std::size_t m = 0; modes > 3 && m < modes; ++m) systems.component.push_back(m % 2);
  const Motion motion(sample_noise(300, 0.7, 1), sample_noise(300, 0.2, 2), 0.01, {});  // read at every step
  const ElasticTask expected = CpuProcessor().finished(task_of(systems, motion));
  const std::vector<double> found = afresh({task_of(systems, motion)});
  for (std::size_t i = 0; i < expected.amplitudes.size(); ++i)
    REQUIRE(std::abs(found[expected.peaks.size() + i] / expected.amplitudes[i] - 1) < 1e-3);
}

TEST_CASE_METHOD(RunnerProblem, "a response that is not finite never gives finite peaks", "[device]") {
  ModalBatch systems = sample_systems({.count = 1, .modes = GENERATE(2U, 8U, 70U), .shortest_period = 2});
  systems.damping.back() = NAN;
  const Motion motion(sample_noise(300, 0.7, 1), 0.01, {});
  CHECK(std::isnan(afresh({task_of(systems, motion)}).front()));
}

TEST_CASE_METHOD(RunnerProblem, "systems stay on the device while records of any step pass", "[device]") {
  const std::size_t modes = GENERATE(2, 9);
  const ModalBatch systems =
      sample_systems({.count = modes > 2 ? 5U : 150U, .modes = modes, .shortest_period = 0.5});
  const Motion fine(sample_noise(300, 0.7, 1), 0.005, {});
  const Motion coarse(sample_noise(200, 0.7, 2), 0.03, {});
  const auto cache = std::make_shared<BatchCache>();
  Runners kept = runner();
  const std::vector tasks{task_of(systems, fine, cache), task_of(systems, coarse, cache)};
  CHECK(solved(kept, tasks) == afresh(tasks));
  const std::size_t once = device->uploaded_systems.exchange(0);
  CHECK(solved(kept, {tasks[1], tasks[0]}) == afresh({tasks[1], tasks[0]}));
  CHECK(device->uploaded_systems == 0);
  solved(kept, {task_of(systems, fine)});
  CHECK(device->uploaded_systems == once);
}

TEST_CASE_METHOD(RunnerProblem, "old systems leave a full device, and that changes no value", "[device]") {
  constexpr std::size_t memory = 400'000;
  const Motion motion(sample_noise(50, 0.7, 1), 0.01, {});
  std::vector<ModalBatch> blocks;
  for (std::size_t b = 0; b < 12; ++b)
    blocks.push_back(sample_systems({.count = b % 2 == 0 ? 70U : 3U,
                                     .modes = b % 2 == 0 ? 2U : 9U,
                                     .outputs = 3,
                                     .shortest_period = 1,
                                     .dampings = {0.2},
                                     .seed = b}));
  std::vector<std::shared_ptr<BatchCache>> caches(blocks.size());
  std::ranges::generate(caches, [] { return std::make_shared<BatchCache>(); });
  Runners small = runner(memory);
  std::mt19937_64 random(1);
  for (int call = 0; call < 40; ++call) {
    std::vector<ElasticTask> tasks;
    for (std::size_t count = 1 + random() % 4; count > 0; --count) {
      const std::size_t b = random() % blocks.size();
      tasks.push_back(task_of(blocks[b], motion, random() % 4 == 0 ? nullptr : caches[b], random() % 3 == 0));
    }
    REQUIRE(solved(small, tasks) == afresh(tasks));
  }
  CHECK(device->largest_systems_buffer <= memory / 8);
}

TEST_CASE_METHOD(RunnerProblem, "a runner recovers from failures that start at any call", "[device]") {
  const ModalBatch systems = sample_systems({.count = 150, .shortest_period = 0.5});
  const Motion motion(sample_noise(50, 0.7, 1), 0.01, {});
  const auto cache = std::make_shared<BatchCache>();
  const std::vector tasks{task_of(systems, motion, cache)};
  const std::vector<double> expected = afresh(tasks);
  Runners sound = runner();
  CHECK(device->calls == 0);
  solved(sound, tasks);
  const std::size_t calls = device->calls;
  const bool lacks_memory = GENERATE(false, true);
  for (std::size_t failing = 0; failing < calls; ++failing) {
    device->calls = 0;
    device->before_call = [&](std::size_t number) {
      if (number == failing && lacks_memory) throw DeviceMemoryError("out of memory");
      if (number >= failing) throw RunError("the device is lost");
    };
    Runners unlucky = runner();
    CHECK_THROWS_WITH(solved(unlucky, tasks), has_text("is lost"));
    CHECK_THROWS_WITH(solved(unlucky, tasks), has_text("is lost"));
    device->before_call = [](std::size_t /*number*/) {};
    CHECK(solved(unlucky, tasks) == expected);
  }
}

TEST_CASE_METHOD(RunnerProblem, "the meter counts real steps, and the launches that fill the device",
                 "[device]") {
  device->description.compute_units = 1;
  const std::size_t modes = GENERATE(2, 9);
  const std::size_t count = modes > 2 ? 9 : 515;  // a little over half of what fills a unit
  const ModalBatch systems =
      sample_systems({.count = count, .modes = modes, .shortest_period = 1, .dampings = {0.2}});
  const Motion brief(sample_noise(128, 0.7, 1), 0.01, {});
  const Motion lasting(sample_noise(4096, 0.7, 1), 0.01, {});
  const bool cut = GENERATE(false, true);
  Runners metered = cut ? runner(std::size_t{1} << 30, 1) : runner();
  solved(metered, {task_of(systems, brief), task_of(systems, lasting)});
  CHECK(meter.read().system_steps == static_cast<double>(count * (128 + 4096)));
  CHECK(meter.read().steps_in_full_launches == static_cast<double>(count * (128 + (cut ? 128 : 4096))));
}

TEST_CASE_METHOD(DeviceProblem, "several devices share the work and change no value", "[device]") {
  const auto other = std::make_shared<WrappedDevice>();
  DeviceProcessor both({device, other});
  for (int attempt = 0; attempt < 20 && (device->launches == 0 || other->launches == 0); ++attempt)
    CHECK(compute_peaks(both, systems, record, 0.01, {}) == plainly());  // whichever is free takes a batch
  CHECK(device->launches > 0);
  CHECK(other->launches > 0);
}

TEST_CASE_METHOD(DeviceProblem, "small grids under many records share launches", "[device]") {
  systems = sample_systems({.count = 3, .shortest_period = 0.2, .dampings = {0.05}});
  std::deque<Motion> motions;
  std::vector<Job> jobs;
  for (std::uint64_t seed = 0; seed < 40; ++seed)
    jobs.push_back(
        {&systems, &motions.emplace_back(sample_noise(100 + 20 * seed, 0.8, seed), 0.01, SolverSettings{})});
  DeviceProcessor processor({device});
  compute_peaks(processor, jobs);
  CHECK(device->launches <= 4);
  for (std::uint64_t seed = 0; seed < jobs.size(); ++seed)
    CHECK(jobs[seed].peaks ==
          compute_peaks(processor, systems, sample_noise(100 + 20 * seed, 0.8, seed), 0.01, {}));
}

TEST_CASE_METHOD(DeviceProblem, "what needs double precision goes to the CPU if a device has none",
                 "[device]") {
  device->description.has_double = false;
  systems = sample_systems({.count = 9, .shortest_period = 0.01, .longest_period = 0.02, .dampings = {0}});
  CHECK(worst_error(on(DeviceProcessor({device})), cpu_peaks(systems, record, 0.01, {.tolerance = 1e-6}),
                    4) <= 1e-3);
  CHECK(device->launches > 0);
  CHECK(device->wide_launches == 0);
}

TEST_CASE_METHOD(DeviceProblem, "the parity suite fails a wrong device in single precision", "[device]") {
  device->description.has_double = false;
  device->description.fft_fault = "left out to save time";
  device->result_factor = 1.002F;
  std::size_t cases = 0;
  std::size_t failures = 0;
  check_parity(device, [&](const ParityResult& result) {
    ++cases;
    failures += result.passed() ? 0 : 1;
  });
  CHECK(cases > 10);
  CHECK(failures == cases);
}

TEST_CASE_METHOD(YieldingProblem, "yielding floors are spot-checked too", "[device]") {
  const auto checked = [&] {
    return GuardedDevices(std::make_unique<DeviceProcessor>(std::vector<std::shared_ptr<Device>>{device}));
  };
  CHECK_NOTHROW(on(checked()));
  device->result_factor = 1.02F;
  CHECK_THROWS_WITH(on(checked()), has_text("spot check failed"));
}

TEST_CASE_METHOD(YieldingProblem, "a second device takes up yielding floors wherever the first fails",
                 "[device]") {
  const auto on_all = [&](const std::vector<std::shared_ptr<Device>>& devices) {
    return DeviceProcessor(devices).finished(task_of_all(floors, motion, {})).responses;
  };
  device->largest_buffer = 64 * sizeof(float) * packed_numbers(floors.shape);  // one group
  const std::vector<InelasticResponse> expected = on_all({device});
  const std::size_t calls = device->calls;
  device->calls = 0;
  const std::size_t failing = calls - GENERATE(1U, 6U);  // in the third batch, or the second
  device->before_call = [&](std::size_t number) {
    if (number >= failing) throw RunError("the device is lost");
  };
  const auto other = std::make_shared<WrappedDevice>();
  CHECK(on_all({device, other}) == expected);
  CHECK(other->launches > 0);
}

TEST_CASE_METHOD(YieldingProblem, "short launches and scarce memory change no yielding response",
                 "[device]") {
  const std::vector<InelasticResponse> plain = on(DeviceProcessor({device}));
  const std::size_t launches = device->launches.exchange(0);
  device->largest_buffer = 64 * sizeof(double) * packed_numbers(floors.shape);  // one group
  CHECK(on(DeviceProcessor({device}, 1 << 20)) == plain);
  CHECK(device->launches > 4 * launches);
  device->largest_buffer = 1000;
  CHECK_THROWS_WITH(on(DeviceProcessor({device})), has_text("no memory for even the smallest batch"));
}

}  // namespace eccentra::test
