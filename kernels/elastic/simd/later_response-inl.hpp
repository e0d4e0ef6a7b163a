// Bounds on all the later response of any mode, from a ladder of reference modes with the same damping.
//
// A mode's complex coordinate obeys w' = mu w - a, and |q| <= |w| / (damped frequency). Its difference from a
// reference w0 is driven by (mu - mu0) w0, so |w| <= |w0| + |mu - mu0| times the integral of |w0| under the
// mode's decaying exponential. With 16 references to an octave and 5% damping, that is about 1.5 |w0|.

#if defined(ECCENTRA_LATER_RESPONSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_LATER_RESPONSE_INL
#undef ECCENTRA_LATER_RESPONSE_INL
#else
#define ECCENTRA_LATER_RESPONSE_INL
#endif

#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "kernels/elastic/simd/stepping-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

class LaterResponse {
 public:
  /// @param damping  Greater than 0.
  LaterResponse(const Ground& ground, double damping)
      : ground_(ground),
        damping_(damping),
        blocks_(ground.steps / Ground::block + 1),
        row_blocks_(blocks_ / most_rows + 1) {}

  /// The bounds on |q| for a mode of `frequency` radians a step. The one from a step on is at
  /// offset_of(step).
  HWY_INLINE const float* bounds_for(double frequency, std::size_t component) {
    const std::uint32_t cell = std::bit_cast<std::uint32_t>(static_cast<float>(frequency)) >> dropped_bits;
    const Key key{cell / lanes<float>, component};
    if (latest_ == nullptr || key != latest_key_) {
      std::vector<Lanes<float>>& table = tables_[key];
      if (table.empty()) table = tabulate(key);
      latest_ = table.front().lane;
      latest_key_ = key;
    }
    return latest_ + cell % lanes<float>;
  }

  std::size_t offset_of(std::size_t step) const {
    return std::min(step / Ground::block, blocks_) / row_blocks_ * lanes<float>;
  }

 private:
  static constexpr unsigned dropped_bits = 19;  // a cell holds the floats that differ only in these
  static constexpr std::size_t most_rows = 256;
  static constexpr double margin = 1.02;  // for round-off

  using Key = std::pair<std::size_t, std::size_t>;  ///< A vector of cells, and a component.

  struct References {
    StepOperator<Lanes<float>> step;
    Lanes<float> size;      ///< |w0| is at most this times sqrt(q^2 + p^2).
    Lanes<float> detuning;  ///< The largest |mu - mu0| in the cell, over its slowest decay.
    Lanes<float> fading;    ///< What that decay removes in a block.
    Lanes<float> gain;      ///< From |w| to |q|.
  };

  References references(std::size_t first_cell) const {
    const auto edge = [](std::size_t cell) -> double {
      return std::bit_cast<float>(static_cast<std::uint32_t>(cell) << dropped_bits);
    };
    References made;
    for (std::size_t lane = 0; lane < lanes<float>; ++lane) {
      const double low = edge(first_cell + lane);
      const double middle = (low + edge(first_cell + lane + 1)) / 2;
      set_lane(made.step, lane, exact_step(middle, damping_, 1));
      made.size.lane[lane] = static_cast<float>(middle * std::sqrt(1 + damping_));
      made.detuning.lane[lane] = static_cast<float>((middle - low) / (damping_ * low));
      made.fading.lane[lane] = static_cast<float>(-std::expm1(-damping_ * low * Ground::block));
      made.gain.lane[lane] = static_cast<float>(margin / (low * std::sqrt(1 - damping_ * damping_)));
    }
    return made;
  }

  HWY_NOINLINE std::vector<Lanes<float>> tabulate(Key key) const {
    const References modes = references(key.first * lanes<float>);
    const float* samples = ground_.data<float>() + key.second * ground_.pitch();
    std::vector<Lanes<float>> rows(blocks_ / row_blocks_ + 1);
    Pair<float> x{splat(0.0F), splat(0.0F)};
    Vector<float> mean = splat(0.0F);  // of |w0|, under the decaying exponential
    for (std::size_t block = 0; block <= blocks_; ++block) {
      Vector<float> top = energy(x);
      for (std::size_t n = 0; n < Ground::block; ++n, ++samples) {
        x = stepped(x, modes.step, samples[0], samples[1]);
        top = hn::Max(top, energy(x));
      }
      // Between samples, the ground can add one step's impulse.
      const Vector<float> size =
          hn::MulAdd(load(modes.size), hn::Sqrt(top), splat(ground_.block_peaks[block]));
      // The last block is still, and stands for all later time.
      const Vector<float> fading = block < blocks_ ? load(modes.fading) : splat(1.0F);
      const Vector<float> next_mean = hn::MulAdd(fading, hn::Sub(size, mean), mean);
      raise(rows[block / row_blocks_],
            hn::Mul(load(modes.gain), hn::MulAdd(load(modes.detuning), hn::Max(mean, next_mean), size)));
      mean = next_mean;
    }
    for (std::size_t row = rows.size() - 1; row > 0; --row) raise(rows[row - 1], load(rows[row]));
    return rows;
  }

  const Ground& ground_;
  double damping_;
  std::size_t blocks_;
  std::size_t row_blocks_;
  std::map<Key, std::vector<Lanes<float>>> tables_;
  Key latest_key_;
  const float* latest_ = nullptr;
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
