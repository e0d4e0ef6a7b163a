#include "engine/models/yielding_family.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "kernels/inelastic/limits.hpp"

namespace eccentra {
namespace {

std::optional<Provision> design_in(const FamilyOptions& options) {
  return options.design.primary || options.design.secondary ? std::optional(options.design) : std::nullopt;
}

}  // namespace

/// The buildings of one height among some points, each once, and those that they are compared with.
struct YieldingFamily::Group {
  struct Member {
    std::size_t point;  ///< Among those of the work.
    std::size_t storey;
    std::array<std::size_t, YieldedPoint::count> drafts;
    double strength_ratio;
  };

  InelasticShape shape;
  std::vector<Draft> drafts;
  std::vector<Member> members;
  std::array<std::map<std::vector<double>, std::size_t>, YieldedPoint::count> known;
};

YieldingFamily::YieldingFamily(std::unique_ptr<const Family> elastic)
    : Family(elastic->setup()),
      elastic_(std::move(elastic)),
      design_(setup(), about().both_ways, design_in(setup().options)) {
  Description& own = own_description();
  own.solver.tolerance = 0.01;
  own.newmark_implied = true;
  own.design = design_in(setup().options);
  if ((setup().traits & trait::collapse) != 0) {
    search_ = setup().options.search;
    variables_ = describe_search(own, *search_, design_.tall());
    own.collapse->same_under_every_record = design_.storey_shape().across == 0 ||
                                            setup().has_axis("cross_strength") ||
                                            (own.components == 1 && !setup().has_axis("stiffness_ratio"));
  } else {
    variables_ = describe_peaks(own, elastic_->about(), design_.storey_shape(), design_.tall());
  }
  own.variables.assign(variables_.begin(), variables_.end());
}

void YieldingFamily::validate_own(const Axis& axis, const Warn& warn) const {
  const bool across = design_.storey_shape().across > 0;
  if (axis.quantity.name == "cross_strength" && !across)
    throw InputError(
        "cross_strength is that of the cross elements, and there are none; set cross_elements, or remove it");
  warn_of_shape(axis, setup().options, across, warn);
}

void YieldingFamily::complete(Grid& grid) const {
  const Grid corners = grid.corners();
  elastic_->complete(grid);
  bool any = false;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    const GridPoint point(corners, corner);
    any = can_collapse(design_.shape_at(point), design_.draft_at(point, design_.elements_at(point)).system) ||
          any;
  }
  if (search_ && !any)
    throw InputError(
        "nothing on this grid can collapse, so [collapse] has nothing to find. Give a stability above the "
        "hardening, an imk hysteresis that loses all its strength, or a limit under [collapse]: ductility, "
        "or drift with yield_drift");
}

void YieldingFamily::validate_solver(const SolverSettings& settings, const Warn& /*warn*/) const {
  if (settings.method == Method::fft)
    throw InputError(
        R"(method = "fft" needs a linear system; yielding ones take "exact", the default, or "newmark")");
}

ModalBatch YieldingFamily::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  const ModalBatch from = elastic_->systems(grid, first, count);
  // Where the symmetric building is the spectrum's oscillator, it needs a mode of its own.
  const bool oscillator = !elastic_->about().edges.value().uncoupled;
  ModalBatch batch{
      .modes = from.modes + (oscillator ? 1 : 0), .outputs = variables_.size(), .component = from.component};
  batch.weight.resize(count * batch.outputs * batch.modes);
  GridPoint point(grid, first);
  for (std::size_t s = 0; s < count; ++s, point.next()) {
    const double uncoupled = 2 * std::numbers::pi / point["period"];
    for (std::size_t m = 0; m < batch.modes; ++m) {
      const double ratio =
          batch.frequency.emplace_back(m < from.modes ? from.frequency[s * from.modes + m] : uncoupled) /
          uncoupled;
      const bool rayleigh = setup().options.damping_model == DampingModel::rayleigh;
      batch.damping.push_back(rayleigh ? std::min(point["damping"] * (5 / ratio + ratio) / 6, 0.99)
                                       : point["damping"]);
    }
    for (std::size_t v = 0; v < batch.outputs; ++v) {
      if (variables_[v].before_yield.empty()) continue;
      const std::size_t output = elastic_->about().position(variables_[v].before_yield);
      double* weights = &batch.weight[(s * batch.outputs + v) * batch.modes];
      if (output == from.outputs) {
        weights[from.modes] = 1;
      } else {
        std::copy_n(&from.weight[(s * from.outputs + output) * from.modes], from.modes, weights);
      }
    }
  }
  return batch;
}

YieldingPart YieldingFamily::part_of(const std::shared_ptr<const Group>& group,
                                     const std::vector<std::size_t>& kept, std::size_t count) const {
  return {[this, group](const Components& components, const SolverSettings& settings) {
            return InelasticBatch{group->shape, design_.with_strengths(group->drafts, components, settings),
                                  search_};
          },
          [this, group, kept, count](std::span<const InelasticResponse> responses, std::span<double> values) {
            const InelasticShape& shape = group->shape;
            for (const auto& [point, storey, drafts, strength_ratio] : group->members) {
              const std::size_t output = storey * shape.storey_outputs();
              const YieldedPoint solved{responses,
                                        drafts,
                                        strength_ratio,
                                        output,
                                        output + (shape.tall ? shape.tall->drifts : 0),
                                        shape.first_spring(storey)};
              for (std::size_t v = 0; v < kept.size(); ++v)
                if (const auto& value = variables_[kept[v]].value) values[v * count + point] = value(solved);
            }
          }};
}

Work YieldingFamily::work(const Grid& grid, std::size_t first, std::size_t count,
                          const std::vector<std::size_t>& kept) const {
  // In a search the symmetric building's peaks are those along y, but a collapse along x counts too.
  const std::array<Counterpart, YieldedPoint::count> counterparts{
      {{}, {{false, search_.has_value()}}, {{}, false}, {{false, false}, false}, {{false, true}}}};
  std::array<bool, YieldedPoint::count> needed{};
  std::vector<std::pair<std::size_t, std::size_t>> elastic_outputs;  // of the variables that have no `value`
  for (std::size_t v = 0; v < kept.size(); ++v) {
    const InelasticVariable& variable = variables_[kept[v]];
    for (const std::size_t which : variable.needs) needed[which] = true;
    if (!variable.value) elastic_outputs.emplace_back(v, elastic_->about().position(variable.before_yield));
  }

  std::map<double, std::shared_ptr<Group>> groups;
  std::vector<YieldingDesign::Elements> elements;
  std::array<std::size_t, YieldedPoint::count> drafts{};
  GridPoint point(grid, first);
  for (std::size_t s = 0, storeys = grid.storeys(); s < count; ++s, point.next()) {
    std::shared_ptr<Group>& group = groups[point["storeys"]];
    if (!group) group = std::make_shared<Group>(Group{design_.shape_at(point)});
    if (s == 0 || (first + s) % storeys == 0) {
      elements = design_.elements_at(point);
      // Each draft is made once for all the points that differ only in axes that it does not feel.
      for (std::size_t which = 0; which < drafts.size(); ++which) {
        drafts[which] = drafts[YieldedPoint::own];
        if (!needed[which]) continue;
        const auto [found, added] = group->known[which].try_emplace(
            point.key([&](const AxisDeclaration& axis) { return counterparts[which].feels(axis); }),
            group->drafts.size());
        if (added) group->drafts.push_back(design_.draft_at(point, elements, counterparts[which]));
        drafts[which] = found->second;
      }
    }
    group->members.push_back({s, storey_at(point), drafts, elements[storey_at(point)].strength_ratio});
  }

  Work found{
      .values = [elastic_outputs, count, size = kept.size()](std::span<const std::vector<double>> peaks) {
        std::vector<double> values(size * count);
        for (const auto& [v, output] : elastic_outputs)
          for (std::size_t s = 0; s < count; ++s)
            values[v * count + s] = peaks[0][s * (peaks[0].size() / count) + output];
        return values;
      }};
  if (!elastic_outputs.empty()) found.batches.push_back(elastic_->systems(grid, first, count));
  for (auto& [storeys, group] : groups) {
    group->known = {};
    found.yielding.push_back(part_of(group, kept, count));
  }
  return found;
}

NamedHistory YieldingFamily::history(const Grid& grid, std::size_t index, const Components& components,
                                     const SolverSettings& settings) const {
  const ModalBatch modes = systems(grid, index, 1);
  for (std::size_t m = 0; m < modes.modes; ++m)
    validate_mode(settings, modes.frequency[m], modes.damping[m], components.front()->dt);
  const GridPoint point(grid, index);
  const std::array draft{design_.draft_at(point, design_.elements_at(point))};
  return yielding_history(
      {design_.shape_at(point), design_.with_strengths(draft, components, settings), search_},
      history_outputs(elastic_->about(), design_.storey_shape(), design_.tall()), components, settings,
      storey_at(point));
}

Archetype YieldingFamily::archetype(const Grid& grid, std::size_t index) const {
  const GridPoint point(grid, index);
  const Stack designed = stack_at(point, setup().options);
  double ratio = 1;
  for (std::size_t s = 0; s < designed.size(); ++s)
    ratio = std::max(
        {ratio, stack_section(designed, s).edge_ratio_under(irregularity_shift),
         about().both_ways ? designed[s].plan.turned().section().edge_ratio_under(irregularity_shift) : 1});
  return {ratio, design_.pushed_ductility(point)};
}

}  // namespace eccentra
