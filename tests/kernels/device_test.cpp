// The host driver, on a real device behind a wrapper that can watch it, starve it or spoil its results.

#include <atomic>
#include <cstdlib>
#include <deque>

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/device/device_backend.hpp"
#include "kernels/device/parity.hpp"
#include "kernels/device/spot_check.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/peaks.hpp"
#include "kernels/samples.hpp"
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
  std::atomic<std::size_t> downloaded = 0;  ///< [bytes]

  WrappedDevice() { description.is_gpu = true; }  // so that it gets two streams

  const DeviceInfo& info() const override { return description; }
  std::size_t usable_memory() override { return real_device()->usable_memory(); }
  std::unique_ptr<DeviceStream> open_stream() override { return std::make_unique<Stream>(*this); }

 private:
  class Stream final : public DeviceStream {
   public:
    explicit Stream(WrappedDevice& owner) : owner_(owner) {}

    void allocate(DeviceBuffer buffer, std::size_t bytes) override {
      if (bytes > owner_.largest_buffer) {
        ++owner_.refusals;
        throw DeviceMemoryError("out of memory");
      }
      inner_->allocate(buffer, bytes);
    }

    void upload(DeviceBuffer buffer, std::span<const std::byte> bytes, std::size_t offset) override {
      inner_->upload(buffer, bytes, offset);
    }

    void download(DeviceBuffer buffer, std::span<std::byte> bytes) override {
      inner_->download(buffer, bytes);
      owner_.downloaded += bytes.size();
      if (owner_.result_factor == 1) return;
      for (float& value : std::span(reinterpret_cast<float*>(bytes.data()), bytes.size() / sizeof(float)))
        value *= owner_.result_factor;
    }

    void launch(DeviceKernel kernel, KernelVariant variant, std::size_t groups, std::uint32_t first,
                std::uint32_t last) override {
      ++owner_.launches;
      owner_.wide_launches += variant.wide ? 1 : 0;
      inner_->launch(kernel, variant, groups, first, last);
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

  std::vector<double> on(Backend&& backend, const SolverSettings& settings = {}) const {
    return compute_peaks(backend, systems, record, 0.01, settings);
  }

  std::vector<double> plainly(const SolverSettings& settings = {}) const {
    return on(DeviceBackend({real_device()}), settings);
  }
};

struct YieldingProblem {
  InelasticBatch floors = sample_floors({Hysteresis::peak_oriented, 3, 0}, 150, 1);
  Motion motion{sample_noise(200, 0.8, 1), 0.01, {.method = Method::newmark, .tolerance = 1e-2}};
  std::shared_ptr<WrappedDevice> device = std::make_shared<WrappedDevice>();

  std::vector<InelasticResponse> on(Backend&& backend) const {
    return compute_responses(backend, floors, motion).responses;
  }
};

}  // namespace

TEST_CASE_METHOD(DeviceProblem, "the spot check passes a sound device and stops a slightly wrong one",
                 "[device]") {
  const auto checked = [&] {
    return SpotChecked(std::make_unique<DeviceBackend>(std::vector<std::shared_ptr<Device>>{device}));
  };
  CHECK(on(checked()) == plainly());
  device->result_factor = 1.002F;
  CHECK_THROWS_AS(on(checked()), RunError);
  CHECK_THROWS_WITH(on(checked()), has_text("spot check failed"));
}

TEST_CASE_METHOD(DeviceProblem, "only peaks come back from a device", "[device]") {
  on(DeviceBackend({device}), {.precision = Precision::binary64});
  CHECK(device->downloaded == sizeof(double) * 704 * 6);  // whole groups; four peaks and two amplitudes
}

TEST_CASE_METHOD(DeviceProblem, "a failed allocation makes batches smaller and changes no value",
                 "[device]") {
  const SolverSettings settings{.method = GENERATE(Method::exact, Method::fft),
                                .precision = Precision::binary64};
  device->largest_buffer = settings.method == Method::fft ? 5'000'000 : 240'000;
  device->description.compute_units = 4;
  CHECK(on(DeviceBackend({device}), settings) == plainly(settings));
  CHECK(device->refusals > 0);
  device->largest_buffer = 100;
  CHECK_THROWS_WITH(on(DeviceBackend({device}), settings), has_text("even the smallest batch"));
}

TEST_CASE_METHOD(DeviceProblem, "short launches change no value", "[device]") {
  const SolverSettings settings =
      GENERATE(SolverSettings{}, SolverSettings{.method = Method::newmark, .substeps = 1});
  CHECK(on(DeviceBackend({device}, 1 << 16), settings) == plainly(settings));
  CHECK(device->launches >= 2 * record.size() / 128);
}

TEST_CASE_METHOD(DeviceProblem, "several devices share the work and change no value", "[device]") {
  const auto other = std::make_shared<WrappedDevice>();
  DeviceBackend both({device, other});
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
  DeviceBackend backend({device});
  compute_peaks(backend, jobs);
  CHECK(device->launches <= 4);
  for (std::uint64_t seed = 0; seed < jobs.size(); ++seed)
    CHECK(jobs[seed].peaks ==
          compute_peaks(backend, systems, sample_noise(100 + 20 * seed, 0.8, seed), 0.01, {}));
}

TEST_CASE_METHOD(DeviceProblem, "what needs double precision goes to the CPU if a device has none",
                 "[device]") {
  device->description.has_double = false;
  systems = sample_systems({.count = 9, .shortest_period = 0.01, .longest_period = 0.02, .dampings = {0}});
  CHECK(worst_error(on(DeviceBackend({device})), cpu_peaks(systems, record, 0.01, {.tolerance = 1e-6}), 4) <=
        1e-3);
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
    return SpotChecked(std::make_unique<DeviceBackend>(std::vector<std::shared_ptr<Device>>{device}));
  };
  CHECK_NOTHROW(on(checked()));
  device->result_factor = 1.02F;
  CHECK_THROWS_WITH(on(checked()), has_text("spot check failed"));
}

TEST_CASE_METHOD(YieldingProblem, "short launches and scarce memory change no yielding response",
                 "[device]") {
  const std::vector<InelasticResponse> plain = on(DeviceBackend({device}));
  const std::size_t launches = device->launches.exchange(0);
  device->largest_buffer = 64 * sizeof(double) * 130;  // one group
  CHECK(on(DeviceBackend({device}, 1 << 20)) == plain);
  CHECK(device->launches > 4 * launches);
  device->largest_buffer = 1000;
  CHECK_THROWS_WITH(on(DeviceBackend({device})), has_text("no memory for even the smallest batch"));
}

}  // namespace eccentra::test
