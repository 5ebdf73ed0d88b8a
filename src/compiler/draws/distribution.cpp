#include "compiler/draws/distribution.hpp"

#include <cmath>
#include <numeric>

#include "base/limits.hpp"
#include "compiler/draws/sampling.hpp"

namespace pfsddp::compiler {
namespace {

// How far from 1 a draw's probabilities may sum: without a warning, and without an error. The 1e-12 is for
// rounding.
constexpr double silent_deviation = 1e-6;
constexpr double tolerated_deviation = 0.02 + 1e-12;

bool is_probability(double value) {
  return value >= 0 && std::isfinite(value);
}

bool is_finite(double value) {
  return std::isfinite(value);
}

// Where in a list or map of probabilities member `member` of the set is.
int position_of(int member, const TupleSet& members, const Term& written, Evaluator& evaluator) {
  if (written.op == Op::list) return member;
  const std::optional<int> position = written.set->find(members[member]);
  if (!position)
    evaluator.fail(evaluator.explain(mistake::map_lacks_key, written.span, spelled(members[member])));
  return *position;
}

std::vector<double> probabilities_of(const Draw& draw, const TupleSet& members, Workspace& work) {
  Evaluator& evaluator = work.evaluator;
  const Random& random = *draw.random;
  std::vector<double> probabilities(members.size(), 1.0 / members.size());
  if (!random.probability) return probabilities;
  for (int member = 0; member < members.size(); ++member) {
    evaluator.draw(draw.first_cell(), members[member]);
    const Term* written = &evaluator.select(*random.probability);
    if (written->type == Type::list) {
      if (count(written->operands) != members.size()) {
        evaluator.draw(draw.first_cell(), {});
        evaluator.fail(evaluator.explain(mistake::list_length, written->span,
                                         counted(count(written->operands), "value", "values"),
                                         members.size()));
      }
      written = &written->operands[position_of(member, members, *written, evaluator)];
    }
    probabilities[member] =
        evaluator.number_that(*written, is_probability, "a probability", "between 0 and 1");
  }
  evaluator.draw(draw.first_cell(), {});

  const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  const Span span = random.probability->span;
  if (std::abs(total - 1) > tolerated_deviation)
    evaluator.fail(evaluator.explain(mistake::probability_sum, span, random.head.name, total));
  if (std::abs(total - 1) > silent_deviation * (1 + 1e-9)) {
    work.log.add(evaluator.explain(mistake::rescaled_probabilities, span, random.head.name, total));
  }
  for (double& probability : probabilities) probability /= total;
  return probabilities;
}

void add_members(DiscreteDistribution& distribution, const Draw& draw, Workspace& work) {
  const Term& written = *draw.random->set;
  const SharedSet members = work.evaluator.set(written);
  if (members->size() == 0)
    work.evaluator.fail(work.evaluator.explain(mistake::empty_draw, written.span, draw.random->head.name));
  const std::vector<double> probabilities = probabilities_of(draw, *members, work);
  for (int member = 0; member < members->size(); ++member) {
    if (probabilities[member] == 0) continue;
    distribution.values.insert(distribution.values.end(), (*members)[member].begin(),
                               (*members)[member].end());
    distribution.probabilities.push_back(probabilities[member]);
  }
}

// Fills in one member's coordinate of each joint point.
void add_samples(DiscreteDistribution& discrete, const Draw& draw, int member, Evaluator& evaluator) {
  const Distribution& distribution = *draw.random->distribution;
  const auto is_count = [](double value) { return value >= 1 && value == std::floor(value); };
  const double samples =
      evaluator.number_that(distribution.samples, is_count, "`samples`", "a whole number, 1 or more");
  if (samples > limits::outcomes) {
    evaluator.fail(evaluator.explain(mistake::over_limit, distribution.samples.span, "samples", samples,
                                     limits::outcomes));
  }
  if (samples * draw.members > limits::drawn_values) {
    evaluator.fail(evaluator.explain(mistake::over_limit, distribution.samples.span,
                                     "drawn values in a stage", samples * draw.members,
                                     limits::drawn_values));
  }
  const double first =
      evaluator.number_that(distribution.first_argument, is_finite, "this argument", "finite");
  const double second =
      evaluator.number_that(distribution.second_argument, is_finite, "this argument", "finite");
  if (distribution.family == Family::uniform && first > second) {
    evaluator.fail(evaluator.explain(mistake::out_of_range, distribution.second_argument.span,
                                     "the upper end", fmt::format("at least {}", first), second));
  }
  if (distribution.family != Family::uniform && second < 0) {
    evaluator.fail(evaluator.explain(mistake::out_of_range, distribution.second_argument.span,
                                     "a standard deviation", "0 or more", second));
  }
  const int points = static_cast<int>(samples);
  discrete.probabilities.assign(points, 1 / samples);
  discrete.values.resize(static_cast<std::size_t>(points) * draw.members);
  const std::vector<int> order = latin_permutation(points, member);
  for (int point = 0; point < points; ++point) {
    const double value = quantile(distribution.family, first, second, (order[point] + 0.5) / samples);
    // Samples that overflow would coincide, and so pass for one outcome.
    if (!std::isfinite(value)) {
      const Span arguments{distribution.first_argument.span.file, distribution.first_argument.span.begin,
                           distribution.second_argument.span.end};
      evaluator.fail(evaluator.explain(mistake::out_of_range, arguments, "each sample", "finite", value));
    }
    discrete.values[point * draw.members + member] = {value};
  }
}

}  // namespace

std::vector<Draw> draws_of(const Model& model) {
  std::vector<Draw> draws;
  for (const Random& random : model.randoms) {
    const int members = random.head.members->size();
    const int together = random.distribution ? members : 1;
    for (int member = 0; member < members; member += together) draws.push_back({&random, member, together});
  }
  return draws;
}

bool is_conditional(const Draw& draw, int stage) {
  const Random& random = *draw.random;
  unsigned depends = 0;
  if (stage == 1 && random.first) {
    depends = random.first->depends;
  } else if (const std::optional<Distribution>& given = random.distribution) {
    depends = given->first_argument.depends | given->second_argument.depends | given->samples.depends;
  } else {
    depends = random.set->depends | (random.probability ? random.probability->depends : 0);
  }
  return (depends & (on::draw | on::previous_draw)) != 0;
}

DiscreteDistribution distribution_of(const Draw& draw, int stage, Workspace& work) {
  const Random& random = *draw.random;
  Evaluator& evaluator = work.evaluator;
  evaluator.draw(draw.first_cell(), {});
  DiscreteDistribution distribution;
  for (int member = draw.first_member; member < draw.first_member + draw.members; ++member) {
    const bool succeeded = evaluator.attempt(random.head, member, [&] {
      if (stage == 1 && random.first) {
        for (const Label& value : evaluator.tuple(*random.first)) distribution.values.push_back(value);
        distribution.probabilities = {1};
      } else if (random.distribution) {
        add_samples(distribution, draw, member, evaluator);
      } else {
        add_members(distribution, draw, work);
      }
    });
    if (!succeeded) return {std::vector<Label>(draw.cells(), unknown_draw()), {1}};
  }
  return distribution;
}

}  // namespace pfsddp::compiler
