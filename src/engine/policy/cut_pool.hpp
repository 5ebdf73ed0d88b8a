// What is known about the future of one node: cuts.
//
// Cuts live in a space whose points are (futures, outgoing states). The futures are
//
//   law       how far later laws are missed. It must be 0, so its cuts are plain rows;
//   worst     the violation of the worst path, which is also the budget passed on for it;
//   expected  the expected violation, beta;
//   cost      the cost, theta;
//
// and the expected violation of each block. A cut says point[future] >= intercept + slope'point, and has
// slopes only on states and on the futures that come before its own.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/graph/certificate.hpp"
#include "engine/graph/policy_graph.hpp"

namespace pfsddp::engine {

// The objectives in their order. Each is also the coordinate of its future.
enum Level : int { law_level, worst_level, expected_level, cost_level };
inline constexpr int level_count = 4;

inline int block_coordinate(int block) {
  return level_count + block;
}
inline Level level_of(int future) {
  return future < level_count ? static_cast<Level>(future) : expected_level;
}
inline int first_state_coordinate(const PolicyGraph& graph) {
  return level_count + graph.blocks;
}

struct Affine {
  double intercept = 0;
  std::vector<double> slope{};

  [[nodiscard]] double at(std::span<const double> point) const;
  // this += factor x other. An empty slope counts as zeros.
  void add(double factor, const Affine& other);
};

// The cuts on one future. They are stored in batches, so that vector instructions evaluate a batch at once.
class CutFamily {
 public:
  // `support`: the coordinates on which its cuts may have a slope.
  CutFamily(std::vector<int> support, double floor);

  // Slopes outside the support are ignored.
  void add(const Affine& cut, int iteration = 0);

  void set_floor(double floor) { floor_ = floor; }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const std::vector<int>& arrivals() const { return arrivals_; }
  [[nodiscard]] double floor() const { return floor_; }
  [[nodiscard]] const std::vector<int>& support() const { return support_; }
  [[nodiscard]] double intercept(int cut) const { return numbers_[place(cut, 0)]; }
  // On coordinate support()[k].
  [[nodiscard]] double slope(int cut, int k) const { return numbers_[place(cut, k + 1)]; }
  // The largest multiplier that any cut has on the budget of an earlier level.
  [[nodiscard]] double largest_multiplier(Level budget) const { return largest_multiplier_[budget]; }

  // What a cut demands of the future at `point`.
  [[nodiscard]] double demand(int cut, std::span<const double> point) const;
  struct Highest {
    int cut = -1;  // One that demands most, if there is any.
    double height = -infinity;
  };
  [[nodiscard]] Highest highest(std::span<const double> point) const;
  // That height, or the floor if it is higher.
  [[nodiscard]] double height(std::span<const double> point) const;

 private:
  [[nodiscard]] std::size_t place(int cut, int field) const;

  std::vector<int> support_;
  double floor_;
  int size_ = 0;
  // By batch of cuts: their intercepts, then their slopes on each coordinate of the support.
  std::vector<double> numbers_;
  std::vector<double> largest_multiplier_;
  std::vector<int> arrivals_;  // By cut: the iteration that added it.
};

struct CutPool {
  std::vector<CutFamily> families{};                          // By the coordinate of their future.
  std::vector<std::shared_ptr<const Certificate>> reasons{};  // By law cut.
};

// The pool, still empty, that stands for subproblem `t` and all after it. After the last, every future is 0.
CutPool make_pool(const PolicyGraph& graph, int t);

}  // namespace pfsddp::engine
