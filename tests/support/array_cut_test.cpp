#include "support/array_cut.hpp"

#include <functional>
#include <numeric>
#include <random>

#include "tests/harness/catch.hpp"

namespace eccentra {

TEST_CASE("the parts of a cut are boxes that cover an array once, in order") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::size_t> shape(1 + random() % 4);
    for (std::size_t& extent : shape) extent = 1 + random() % 7;
    const std::size_t most = 1 + random() % 90;
    CAPTURE(shape, most);
    const ArrayCut cut(shape, most);
    REQUIRE(cut.box_size() <= most);

    // The box in which a flat index lies, counted in row-major order.
    const auto box_of = [&](std::size_t index) {
      std::size_t box = 0;
      std::size_t boxes = 1;
      for (std::size_t a = shape.size(); a-- > 0; index /= shape[a]) {
        box += index % shape[a] / cut.box()[a] * boxes;
        boxes *= divide_up(shape[a], cut.box()[a]);
      }
      return box;
    };
    std::size_t next = 0;
    std::size_t strays = 0;
    for (std::size_t part = 0; part < cut.parts(); ++part) {
      const auto [first, count] = cut.part(part);
      REQUIRE((first == next && count > 0));
      for (; next < first + count; ++next) strays += box_of(next) == part ? 0 : 1;
    }
    REQUIRE(strays == 0);
    REQUIRE(next == std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>()));
  }
}

}  // namespace eccentra
