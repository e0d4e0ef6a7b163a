#include "io/campaign/campaign_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <numeric>
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace grid_table {

constexpr double most_axis_values = 1e6;

/// Drops the round-off of arithmetic on numbers up to `scale`, so that 0.1 + 2 x 0.1 is the double "0.3".
double as_spelled(double value, double scale) {
  if (value == 0) return 0;
  const double digits = 15 - (std::floor(std::log10(scale)) - std::floor(std::log10(std::abs(value))));
  return digits >= 1 ? round_to_digits(value, static_cast<int>(std::min(digits, 15.0))) : 0;
}

struct Range {
  const TomlValue& table;
  const std::string& name;
  double from;
  double to;

  std::vector<double> values(double count, const std::function<double(double)>& value_at) const {
    if (!(count <= most_axis_values))
      table.fail(
          fmt::format("{} would have {:.4g} values, but the limit is {:.0f} for an axis; use a larger step "
                      "or a smaller count",
                      name, count, most_axis_values));
    std::vector<double> all(static_cast<std::size_t>(count), from);
    for (std::size_t i = 1; i < all.size(); ++i) all[i] = value_at(static_cast<double>(i));
    return all;
  }

  double scale() const { return std::max(std::abs(from), std::abs(to)); }
};

std::vector<double> stepped(const Range& range, double step, const Warn& warn) {
  if (step <= 0)
    range.table.fail(fmt::format("the step of {} is {:g}; it must be greater than 0", range.name, step));
  const double steps = (range.to - range.from) / step;
  const bool fits = std::abs(steps - std::round(steps)) <= 1e-9 * std::max(1.0, steps);
  std::vector<double> values =
      range.values((fits ? std::round(steps) : std::floor(steps)) + 1,
                   [&](double i) { return as_spelled(range.from + i * step, range.scale()); });
  if (fits && values.size() > 1) values.back() = range.to;
  if (!fits)
    warn(fmt::format("{}: {} ends at {}, because steps of {} from {} do not land on {}", range.table.place(),
                     range.name, values.back(), step, range.from, range.to));
  return values;
}

std::vector<double> counted(const Range& range, double count, bool logarithmic) {
  if (count < 1 || (count == 1 && range.from != range.to))
    range.table.fail(fmt::format("the count of {} is {}; with both ends included, it must be 2 or more",
                                 range.name, count));
  if (logarithmic && range.from <= 0)
    range.table.fail(fmt::format("{} starts at {:g}; with log spacing, from must be greater than 0",
                                 range.name, range.from));
  std::vector<double> values = range.values(count, [&](double i) {
    const double fraction = i / (count - 1);
    return logarithmic ? round_to_digits(range.from * std::pow(range.to / range.from, fraction), 14)
                       : as_spelled(std::lerp(range.from, range.to, fraction), range.scale());
  });
  values.back() = range.to;
  return values;
}

bool is_logarithmic(const std::optional<TomlValue>& spacing) {
  if (!spacing || spacing->text() == "linear") return false;
  if (spacing->text() != "log")
    spacing->fail(fmt::format("unknown spacing {}; {}", excerpt(spacing->text()),
                              suggest(spacing->text(), {"linear", "log"})));
  return true;
}

std::vector<double> range_values(const TomlValue& table, const std::string& name, const Warn& warn) {
  table.allow_only({"from", "to", "step", "count", "spacing"});
  const Range range{table, name, table.require("from", "from = <first value>").number(),
                    table.require("to", "to = <last value>").number()};
  if (range.to < range.from)
    table.fail(fmt::format("{} runs backwards, from {:g} to {:g}; swap the two", name, range.from, range.to));
  const bool logarithmic = is_logarithmic(table.find("spacing"));
  const auto step = table.find("step");
  const auto count = table.find("count");
  if (count && !step) return counted(range, static_cast<double>(count->whole_number()), logarithmic);
  if (!step || count) table.fail("the range of " + name + " needs either a step or a count");
  if (logarithmic) table.fail("log spacing has no fixed step; give " + name + " a count instead");
  return stepped(range, step->number(), warn);
}

Axis read_axis(const TomlValue& value, const Quantity& quantity, const Family& family, const Warn& warn) {
  Axis axis{quantity, {}};
  if (value.is_table()) {
    axis.values = range_values(value, quantity.name, warn);
  } else {
    for (const TomlValue& item : value.items()) axis.values.push_back(item.number() + 0.0);  // -0 becomes 0
  }
  value.blame(
      [&] { family.validate(axis, [&](const std::string& text) { warn(value.place() + ": " + text); }); });
  std::vector<double> sorted = axis.values;
  std::sort(sorted.begin(), sorted.end());
  if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end()); twice != sorted.end())
    value.fail(fmt::format("{} has the value {} twice, which would count it twice; keep one", quantity.name,
                           *twice));
  return axis;
}

}  // namespace grid_table
}  // namespace

Grid read_grid(const TomlValue& table, const Family& family, const Warn& warn) {
  table.allow_only(names_of(offered_axes(family.setup().traits & ~(trait::designs | trait::draws))));
  Grid grid;
  for (const AxisDeclaration& axis : family.setup().axes) {
    const Quantity quantity = axis.quantity();
    if (axis.is_numbered()) {
      std::vector<double>& numbers =
          grid.axes.emplace_back(Axis{quantity, std::vector<double>(family.setup().count_of(axis))}).values;
      std::iota(numbers.begin(), numbers.end(), 1);
      continue;
    }
    const TomlValue value =
        table.require(quantity.name, fmt::format("{} = a number, a list or {{ from, to, step }} ({})",
                                                 quantity.name, quantity.description));
    grid.axes.push_back(grid_table::read_axis(value, quantity, family, warn));
  }
  table.blame([&] { family.complete(grid); });
  return grid;
}

}  // namespace eccentra
