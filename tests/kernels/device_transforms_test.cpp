#include <complex>

#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("a device takes more transforms than a grid's second dimension holds", "[device]") {
  constexpr std::size_t length = 4;
  constexpr std::size_t count = 70'000;
  for (const std::shared_ptr<Device>& device : usable_devices()) {
    if (!device->info().fft_fault.empty()) continue;
    INFO(device->info().id);
    std::vector<std::complex<float>> values(length * count);
    for (std::size_t t = 0; t < count; ++t) values[t * length + 1] = static_cast<float>(t);
    const std::span bytes = std::as_writable_bytes(std::span(values));
    const std::unique_ptr<DeviceStream> stream = device->open_stream();
    stream->allocate(DeviceBuffer::transforms, bytes.size());
    stream->upload(DeviceBuffer::transforms, bytes, 0);
    stream->inverse_transforms(false, length, count);
    stream->download(DeviceBuffer::transforms, bytes);
    std::size_t right = 0;  // the first bin makes a quarter turn in one step
    for (std::size_t t = 0; t < count; ++t)
      right +=
          std::abs(values[t * length + 1] - std::complex<float>(0, static_cast<float>(t))) < 0.1F ? 1 : 0;
    CHECK(right == count);
  }
}

}  // namespace eccentra::test
