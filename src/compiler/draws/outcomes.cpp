#include "compiler/draws/outcomes.hpp"

#include <algorithm>
#include <utility>

#include "base/limits.hpp"
#include "compiler/draws/distribution.hpp"
#include "compiler/draws/merge_rounded.hpp"
#include "compiler/draws/stage_sampler.hpp"

namespace pfsddp::compiler {
namespace {

struct Partition {
  std::vector<int> class_of{};
  std::vector<int> first_of{};  // By class.
};

// Outcomes that agree in the marked cells fall in one class.
Partition partition(const TupleSet& outcomes, const std::vector<bool>& marked) {
  TupleSet classes(static_cast<int>(std::ranges::count(marked, true)));
  Partition result;
  std::vector<Label> key;
  for (int outcome = 0; outcome < outcomes.size(); ++outcome) {
    key.clear();
    for (int cell = 0; cell < count(marked); ++cell) {
      if (marked[cell]) key.push_back(outcomes[outcome][cell]);
    }
    const auto [position, is_new] = classes.insert(key);
    result.class_of.push_back(position);
    if (is_new) result.first_of.push_back(outcome);
  }
  return result;
}

std::vector<bool> cells_under_prev(const Model& model) {
  std::vector<bool> marked(model.draw_cells);
  for (const Random& random : model.randoms) {
    for (int member = 0; member < random.head.members->size(); ++member) {
      for (const int part : random.remembered_parts)
        marked[random.first_cell + member * random.width + part] = true;
    }
  }
  return marked;
}

// Runs through the results of all draws like an odometer, the last draw fastest.
class Enumerator {
 public:
  Enumerator(int stage, Workspace& work)
      : stage_(stage), work_(work), draws_(draws_of(work.model)), outcomes_(work.model.draw_cells) {
    if (work.sampling) sampler_.emplace(stage, draws_, *work.sampling, work);
  }

  // After the outcome that the evaluator recalls. None if a limit is passed.
  std::optional<std::vector<Realization>> joint_distribution();

  // Whether the stage's transitions will stay within their limit, extrapolated from the `share` that is done.
  bool can_go_on(double share);

  TupleSet take_outcomes() { return std::move(outcomes_); }

  // By cell: whether its values can follow from other draws.
  [[nodiscard]] std::vector<bool> conditional_cells() const;

 private:
  std::optional<std::vector<Realization>> sample(StageSampler& sampler);
  bool add_outcome(std::vector<Realization>& joint, double probability);
  bool has_few_independent_outcomes(bool met_all);
  bool within_limits();

  template <class... Arguments>
  bool refuse(const Mistake& mistake, const Arguments&... arguments) {
    Diagnostic diagnostic =
        diagnose(mistake, work_.sources.locate(draws_.back().random->head.span), arguments...);
    diagnostic.notes.push_back(phrase(note::in_stage, work_.evaluator.stage()));
    work_.log.add(std::move(diagnostic));
    return false;
  }

  int stage_;
  Workspace& work_;
  std::vector<Draw> draws_;
  std::vector<DiscreteDistribution> distributions_;
  std::optional<StageSampler> sampler_;
  TupleSet outcomes_;
  std::vector<int> latest_position_;  // By outcome: its position in the last distribution that held it.
  int transitions_ = 0;
  int vanished_ = 0;                 // Outcomes after the present node whose probability has underflowed.
  double independent_outcomes_ = 1;  // Of the unconditional draws that have been met.
  double independent_values_ = 0;
};

std::optional<std::vector<Realization>> Enumerator::joint_distribution() {
  if (sampler_ && sampler_->is_needed()) return sample(*sampler_);
  vanished_ = 0;
  std::vector<Realization> joint;
  std::vector<int> next_result(draws_.size() + 1, 0);
  std::vector<double> probability(draws_.size() + 1, 1);  // Of the results of the draws before.
  for (int level = 0; level >= 0;) {
    if (level == count(draws_)) {
      if (!add_outcome(joint, probability[level--])) return std::nullopt;
      continue;
    }
    const Draw& draw = draws_[level];
    if (level == count(distributions_)) distributions_.emplace_back();
    DiscreteDistribution& distribution = distributions_[level];
    const int result = next_result[level]++;
    if (result == 0 && (distribution.probabilities.empty() || is_conditional(draw, stage_))) {
      distribution = distribution_of(draw, stage_, work_);
      if (!is_conditional(draw, stage_)) {
        independent_outcomes_ *= count(distribution.probabilities);
        independent_values_ += count(distribution.values);
      }
      if (!has_few_independent_outcomes(level + 1 == count(draws_))) return std::nullopt;
    }
    if (result == count(distribution.probabilities)) {
      next_result[level--] = 0;
      continue;
    }
    work_.evaluator.draw(
        draw.first_cell(),
        Tuple(distribution.values).subspan(static_cast<std::size_t>(result) * draw.cells(), draw.cells()));
    probability[level + 1] = probability[level] * distribution.probabilities[result];
    ++level;
  }
  return joint;
}

std::optional<std::vector<Realization>> Enumerator::sample(StageSampler& sampler) {
  work_.is_sampled = true;
  if (const double values = 1.0 * work_.sampling->size * outcomes_.width(); values > limits::drawn_values) {
    refuse(mistake::over_limit, "drawn values in a stage", values, limits::drawn_values);
    return std::nullopt;
  }
  std::vector<Realization> distribution;
  if (!sampler.for_each_point([&](double probability) { return add_outcome(distribution, probability); }))
    return std::nullopt;
  return distribution;
}

std::vector<bool> Enumerator::conditional_cells() const {
  std::vector<bool> marked;
  for (const Draw& draw : draws_) marked.insert(marked.end(), draw.cells(), is_conditional(draw, stage_));
  return marked;
}

bool Enumerator::add_outcome(std::vector<Realization>& joint, double probability) {
  if (probability == 0) {
    ++vanished_;
    return vanished_ <= limits::outcomes ||
           refuse(mistake::too_many_outcomes, phrase(note::at_least, vanished_), limits::outcomes);
  }
  const int outcome = outcomes_.insert(work_.evaluator.drawn()).position;
  latest_position_.resize(outcomes_.size(), 0);
  // The samples of a distribution without spread coincide.
  int& position = latest_position_[outcome];
  if (position < count(joint) && joint[position].outcome == outcome) {
    joint[position].probability += probability;
  } else {
    position = count(joint);
    joint.push_back({outcome, probability});
  }
  ++transitions_;
  return within_limits();
}

bool Enumerator::can_go_on(double share) {
  if (transitions_ < limits::work_to_foresee || transitions_ <= share * limits::transitions) return true;
  return refuse(mistake::over_limit, "transitions into a stage", phrase(note::about, transitions_ / share),
                limits::transitions);
}

// Independent draws multiply, so their outcomes need no counting. While it is cheap, the whole product is
// awaited.
bool Enumerator::has_few_independent_outcomes(bool met_all) {
  if (independent_outcomes_ <= limits::outcomes) return true;
  if (met_all) return refuse(mistake::too_many_outcomes, independent_outcomes_, limits::outcomes);
  constexpr double near_overflow = 1e300;
  if (independent_values_ < limits::work_to_foresee && independent_outcomes_ < near_overflow) return true;
  return refuse(mistake::too_many_outcomes, phrase(note::at_least, independent_outcomes_), limits::outcomes);
}

bool Enumerator::within_limits() {
  if (outcomes_.size() > limits::outcomes) {
    return refuse(mistake::too_many_outcomes, phrase(note::at_least, outcomes_.size()), limits::outcomes);
  }
  if (const double values = 1.0 * outcomes_.size() * outcomes_.width(); values > limits::drawn_values) {
    return refuse(mistake::over_limit, "drawn values in a stage", phrase(note::at_least, values),
                  limits::drawn_values);
  }
  if (transitions_ > limits::transitions) {
    return refuse(mistake::over_limit, "transitions into a stage", phrase(note::at_least, transitions_),
                  limits::transitions);
  }
  return true;
}

std::optional<StageOutcomes> outcomes_after(const TupleSet& previous, int stage, Enumerator& enumerator,
                                            Workspace& work) {
  const Partition candidates = partition(previous, cells_under_prev(work.model));
  std::vector<std::vector<Realization>> distributions;
  for (int candidate = 0; candidate < std::max(count(candidates.first_of), 1); ++candidate) {
    if (stage > 1) work.evaluator.recall(previous[candidates.first_of[candidate]]);
    std::optional<std::vector<Realization>> distribution = enumerator.joint_distribution();
    if (!distribution) return std::nullopt;
    distributions.push_back(std::move(*distribution));
    if (std::ranges::count(work.evaluator.previous_cells_read(), true) == 0) break;
    if (!enumerator.can_go_on((candidate + 1.0) / count(candidates.first_of))) return std::nullopt;
  }
  work.evaluator.recall({});
  if (stage == 1) return StageOutcomes{enumerator.take_outcomes(), std::move(distributions)};

  // A `prev` in a branch that this stage does not take needs no node.
  Partition nodes = partition(previous, work.evaluator.previous_cells_read());
  StageOutcomes outcomes{
      enumerator.take_outcomes(), {}, std::move(nodes.class_of), work.evaluator.previous_cells_read()};
  for (const int first : nodes.first_of)
    outcomes.distributions.push_back(std::move(distributions[candidates.class_of[first]]));
  return outcomes;
}

}  // namespace

std::optional<StageOutcomes> enumerate_outcomes(int stage, const TupleSet& previous, RoundingErrors& errors,
                                                Workspace& work) {
  Enumerator enumerator(stage, work);
  errors.before = std::exchange(errors.now, {});
  if (work.merges_rounded) work.evaluator.track_rounding(&errors);
  std::optional<StageOutcomes> outcomes = outcomes_after(previous, stage, enumerator, work);
  work.evaluator.track_rounding(nullptr);
  if (outcomes && merge_rounded(*outcomes, enumerator.conditional_cells(), errors)) work.has_merged = true;
  return outcomes;
}

}  // namespace pfsddp::compiler
