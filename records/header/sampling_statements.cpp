#include "records/header/sampling_statements.hpp"

#include <algorithm>
#include <cmath>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace sampling_statements {

constexpr double longest_usual_step = 0.1;  // [s]

/// A number, and what the units around it make of it.
struct Quantity {
  double value = 0;
  std::optional<double> seconds;  ///< In its unit, if that is a time.
  std::optional<double> hertz;    ///< In its unit, if that is a frequency.
  std::size_t position = 0;       ///< Of its token.

  std::optional<double> step() const {
    if (hertz) return 1 / (value * *hertz);
    return seconds ? std::optional(value / (1 / *seconds)) : std::nullopt;
  }
};

/// What the lines have said so far.
struct Findings {
  std::vector<double> steps;
  std::vector<double> rates;  ///< [Hz]
  std::optional<double> duration;
  StatedSampling stated;
};

class Line {
 public:
  Line(std::string_view text, char decimal) : tokens_(read_tokens(text, decimal)) {}

  void add_to(Findings& findings) const {
    const std::size_t before = findings.steps.size() + findings.rates.size();
    std::optional<double> counted;
    if (read_labels_after_values(findings)) return;
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      if (tokens_[at].is_word()) read_label(findings, at);
      if (!tokens_[at].is_number()) continue;
      read_number(findings, at);
      if (is_whole(tokens_[at].value) && token(at + 1).means(Term::samples) && !is_per(at + 2)) {
        // A smaller number, as in "8 points to a line", counts something else.
        if (tokens_[at].value >= 20) counted = tokens_[at].value;
        if (const auto spacing = value_after(at + 1); spacing && spacing->step() && token(at + 2).text != ",")
          add_step(findings, *spacing, *spacing->step() <= longest_usual_step);  // "200 points at 0.02 s"
      }
    }
    const bool with_step = findings.steps.size() + findings.rates.size() > before;
    if (counted)
      (with_step && !findings.stated.count ? findings.stated.count : findings.stated.mentioned_count) =
          counted;
  }

 private:
  static bool is_whole(double value) { return value == std::floor(value); }

  const Token& token(std::size_t at) const {
    static const Token none{.text = "\n"};
    return at < tokens_.size() ? tokens_[at] : none;
  }

  bool is_per(std::size_t at) const { return token(at).is_mark("/") || token(at).means(Term::per); }
  bool starts_clause(std::size_t at) const { return !token(at - 1).is_word(); }

  /// Notes the unit at `at`, if there is one: "ms", "Hz", or the "s" of "samples/s".
  bool take_unit(Quantity& quantity, std::size_t at) const {
    if (token(at).means(Term::hertz) || token(at).means(Term::kilohertz)) {
      quantity.hertz = token(at).means(Term::hertz) ? 1 : 1000;
    } else if (const auto seconds = seconds_in(token(at))) {
      (is_per(at - 1) ? quantity.hertz : quantity.seconds) = is_per(at - 1) ? 1 / *seconds : *seconds;
    } else {
      return false;
    }
    return true;
  }

  /// The number at `at` with the unit that follows it; nothing if it is part of a date or has another unit.
  std::optional<Quantity> with_unit(Quantity quantity, std::size_t at) const {
    quantity.value = tokens_[at].value;
    if (token(at + 1).is_mark("/:") && token(at + 2).is_number() && token(at + 2).glued &&
        !token(at - 1).is_mark("/")) {
      if (quantity.value != 1 || token(at + 1).text != "/") return std::nullopt;
      quantity.value /= tokens_[at += 2].value;
    }
    quantity.position = at++;
    while (token(at).is_mark("([,;\".")) ++at;
    if (token(at).means(Term::other_unit)) return std::nullopt;
    if (token(at).means(Term::samples) && is_per(at + 1)) ++at;
    take_unit(quantity, is_per(at) ? at + 1 : at);
    return quantity;
  }

  /// The number that the label at `label` introduces.
  std::optional<Quantity> value_after(std::size_t label) const {
    constexpr std::size_t farthest = 16;
    Quantity quantity;
    for (std::size_t at = label + 1; at < std::min(tokens_.size(), label + farthest); ++at) {
      const Token& next = tokens_[at];
      if (next.is_number()) return with_unit(quantity, at);
      if (!next.is_word() || take_unit(quantity, at)) continue;
      if (next.text.size() == 1 && token(at + 1).is_number() && token(at + 1).glued) {
        ++at;  // the name of a channel, as in "C1"
      } else if (!next.means(Term::filler) && !next.means(Term::samples) && !next.means(Term::per) &&
                 next.terms != tokens_[label].terms) {
        break;
      }
    }
    return std::nullopt;
  }

  static void add_step(Findings& findings, const Quantity& quantity, bool certain) {
    const double step = quantity.step().value_or(0);
    if (!(step > 0 && std::isfinite(step))) return;
    findings.stated.possible_steps.push_back(step);
    if (!certain) return;
    if (quantity.hertz) {
      findings.rates.push_back(quantity.value * *quantity.hertz);
    } else {
      findings.steps.push_back(step);
    }
  }

  /// A unit decides between a step and a rate. Without one the label does, if the value suits it.
  void read_step(Findings& findings, std::size_t at, Quantity quantity) const {
    const Token& label = tokens_[at];
    const bool vague = label.means(Term::sampling);
    bool certain = !token(at - 1).means(Term::former) &&
                   (!vague || starts_clause(at) || token(at - 1).means(Term::samples));
    if (!quantity.step()) {
      const bool rate = vague ? quantity.value > 1 : label.means(Term::rate) && quantity.value >= 1;
      (rate ? quantity.hertz : quantity.seconds) = 1;
      certain = certain && (vague                     ? is_usual_step(quantity.value)
                            : label.means(Term::rate) ? quantity.value >= 10
                                                      : quantity.value <= 1);
    }
    add_step(findings, quantity, certain);
    // Columns may each have a step of their own.
    for (std::size_t next = quantity.position + 1; next < tokens_.size(); ++next) {
      if (tokens_[next].is_mark("/;")) continue;
      const std::string_view gap(tokens_[next - 1].text.end(), tokens_[next].text.begin());
      if (!tokens_[next].is_number() || !(tokens_[next - 1].is_mark("/;") || contains(gap, "\t"))) break;
      quantity.value = tokens_[next].value;
      add_step(findings, quantity, certain && quantity.step() <= 1);
    }
  }

  void read_label(Findings& findings, std::size_t at) const {
    const Token& label = tokens_[at];
    const auto quantity = label.terms != 0 ? value_after(at) : std::nullopt;
    if (!quantity) return;
    const bool unit_of_number = label.means(Term::hertz) && token(at - 1).is_number();  // "200 sps"
    if ((label.means(Term::step) || label.means(Term::rate) || label.means(Term::sampling)) &&
        !unit_of_number)
      read_step(findings, at, *quantity);
    if (label.means(Term::count) && !token(at - 1).means(Term::former))
      findings.stated.count = quantity->value;
    if (label.means(Term::samples) && token(at + 1).is_mark(":=") && !token(at - 1).is_number())
      findings.stated.mentioned_count = quantity->value;
    if (label.means(Term::duration)) findings.duration = quantity->value;
  }

  /// A number is a step without a label if its unit says so, as in "200 samples/s" or "0.02 s intervals".
  void read_number(Findings& findings, std::size_t at) const {
    const auto quantity = with_unit({}, at);
    if (!quantity || quantity->position != at || token(at - 1).is_mark("/")) return;
    if (!quantity->step()) {
      if (is_usual_step(quantity->value) && !mentions_any_term())
        findings.stated.possible_steps.push_back(quantity->value);
      return;
    }
    const Token& unit = token(at + 1);
    const bool certain =
        (unit.means(Term::samples) || unit.means(Term::rate) || token(at + 2).means(Term::step) ||
         token(at + 2).means(Term::rate) || token(at + 2).means(Term::sampling)) &&
        !token(at + 3).is_mark(":=") && !mentions(tokens_, Term::former);
    if (quantity->step() <= longest_usual_step &&
        (certain || !(mentions(tokens_, Term::filter) || mentions(tokens_, Term::measure))))
      add_step(findings, *quantity, certain);
  }

  bool mentions_any_term() const {
    return std::any_of(tokens_.begin(), tokens_.end(), [](const Token& one) { return one.terms != 0; });
  }

  /// Reads a line such as "4096  0.01  NPTS, DT" or "0.01 ! dt".
  bool read_labels_after_values(Findings& findings) const {
    Tokens parts = tokens_;
    std::erase_if(parts, [](const Token& part) { return part.kind == Token::Kind::mark; });
    if (parts.size() == 2 && parts[0].is_number()) {
      if (parts[1].means(Term::count)) findings.stated.count = parts[0].value;
      if (parts[1].means(Term::step)) add_step(findings, {.value = parts[0].value, .seconds = 1}, true);
    }
    if (parts.size() < 4 || !parts[0].is_number() || !parts[1].is_number()) return false;
    const std::size_t count = parts[2].means(Term::count) ? 0 : 1;
    if (!parts[2 + count].means(Term::count) || !parts[3 - count].means(Term::step)) return false;
    findings.stated.count = parts[count].value;
    add_step(findings, {.value = parts[1 - count].value, .seconds = 1}, true);
    return true;
  }

  Tokens tokens_;
};

/// The step on which all statements agree. A whole rate is exact where a step may have been rounded.
std::optional<double> agreed_step(const Findings& findings) {
  const auto agree = [](const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(),
                       [&](double value) { return std::abs(value / values.front() - 1) < 1e-6; });
  };
  if (!agree(findings.steps) || !agree(findings.rates)) return std::nullopt;
  if (findings.rates.empty()) return findings.steps.empty() ? std::nullopt : std::optional(findings.steps[0]);
  const double rate = findings.rates[0];
  if (findings.steps.empty()) return 1 / rate;
  if (std::abs(findings.steps[0] * rate - 1) > 0.03) return std::nullopt;
  return rate == std::floor(rate) ? 1 / rate : findings.steps[0];
}

}  // namespace sampling_statements
}  // namespace

StatedSampling read_sampling(std::span<const std::string_view> lines, char decimal) {
  using namespace sampling_statements;
  Findings findings;
  for (const std::string_view line : lines) Line(line, decimal).add_to(findings);
  StatedSampling& stated = findings.stated;
  stated.dt = agreed_step(findings);
  const double count = stated.count.value_or(stated.mentioned_count.value_or(0));
  if (findings.duration && count > 1) stated.possible_steps.push_back(*findings.duration / count);
  return stated;
}

std::optional<double> seconds_in(const Token& token) {
  if (token.means(Term::milliseconds)) return 1e-3;
  if (token.means(Term::microseconds)) return 1e-6;
  return token.means(Term::seconds) ? std::optional(1.0) : std::nullopt;
}

bool is_usual_step(double seconds) {
  if (!(seconds >= 1e-4 && seconds <= sampling_statements::longest_usual_step)) return false;
  return round_to_digits(seconds, 2) == seconds || std::abs(std::round(1 / seconds) * seconds - 1) < 1e-5;
}

}  // namespace eccentra
