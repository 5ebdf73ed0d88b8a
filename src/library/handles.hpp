// What lies behind the library's handles, and the checks that all its functions share.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <pfsddp/train.hpp>
#include <set>
#include <utility>

#include "app/failure.hpp"
#include "app/model.hpp"
#include "engine/run/decide.hpp"

namespace pfsddp::library {

struct ModelData {
  app::Model trained{};                       // What is trained, and what a policy file is tied to.
  std::shared_ptr<const Problem> extended{};  // Null, or its problem with further outcomes of probability 0.
  // Each stage index and outcome that leads to a node which training never reaches, and so has no cuts.
  std::set<std::pair<int, int>> stranded{};
  std::vector<Path> scenarios{};
  std::vector<std::string> warnings{};

  [[nodiscard]] const Problem& problem() const { return *trained.problem; }

  // The problem by whose outcomes a caller counts.
  [[nodiscard]] const Problem& asked() const { return extended ? *extended : problem(); }

  // Into Problem::stages. These two throw Error on what a caller may not ask about.
  [[nodiscard]] int index_of(int stage) const;
  void check_outcome(int index, int outcome) const;
};

struct PolicyData {
  PolicyData(const Model& trained_on, SavedPolicy cuts, std::vector<Tier> figures = {})
      : model(trained_on), saved(std::move(cuts)), tiers(std::move(figures)) {}

  // Made when first needed: a caller who only trains and saves does not pay for it.
  [[nodiscard]] const Decider& decider() const;

  Model model;
  SavedPolicy saved;
  std::vector<Tier> tiers;  // If it comes from training.

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Decider> decider_;
};

struct Access {
  static const ModelData& data(const Model& model) { return *model.data_; }
  static const PolicyData& data(const Policy& policy) { return *policy.data_; }
  static Policy policy(const Model& model, SavedPolicy saved, std::vector<Tier> tiers = {}) {
    return Policy(std::make_shared<const PolicyData>(model, std::move(saved), std::move(tiers)));
  }
};

template <class... Values>
[[noreturn]] void refuse(Error::Kind kind, fmt::format_string<Values...> text, Values&&... values) {
  throw Error(kind, fmt::format(text, std::forward<Values>(values)...));
}

// Without colour or a last line end.
std::string text_of(const Diagnostic& diagnostic);

// Adds that text, unless it is there already.
void add_text(std::vector<std::string>& texts, const Diagnostic& diagnostic);

// Throws the Error that stands for it.
[[noreturn]] void refuse(const app::Failure& failure);

// Neither app::Failure nor COIN-OR's errors are a std::exception, and a caller could not name their types.
template <class Work>
auto with_standard_errors(const Work& work) {
  try {
    return work();
  } catch (const app::Failure& failure) {
    refuse(failure);
  } catch (const std::exception&) {
    throw;
  } catch (...) {
    refuse(Error::Kind::numerical, "the LP solver stopped with an error of its own");
  }
}

}  // namespace pfsddp::library
