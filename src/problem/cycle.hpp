// The arithmetic of an endless horizon. Each function also takes a finite problem.
//
// A path goes through the stages before the cycle once, and then through the cycle in *turns*, counted from
// 0. A *step* counts all the stages that the path has been through, so in turn 0 it is an index into
// Problem::stages.
#pragma once

#include "problem/problem.hpp"

namespace pfsddp {

// The stages of one turn; 0 without a cycle.
int cycle_length(const Problem& problem);

bool is_in_cycle(const Problem& problem, int stage);

// The index of the stage that a path solves in that step, and the turn that it is then in.
int stage_at(const Problem& problem, int step);
int turn_at(const Problem& problem, int step);

// The steps of a path that makes that many turns.
int steps_in(const Problem& problem, int turns);

// The index of the stage that follows; the number of stages if none does.
int stage_after(const Problem& problem, int stage);

// Whether that node of the stage follows the last stage.
bool follows_last_stage(const Problem& problem, int stage, int node);

// What a unit of cost counts in that step.
double discount_at(const Problem& problem, int step);

// What a unit of cost counts in all the turns of a stage together.
double total_discount(const Problem& problem, int stage);

// What a unit of the stage's violation counts in turn 0, and in all turns together. Both are 1 without a
// cycle.
double violation_discount(const Problem& problem, int stage);
double total_violation_discount(const Problem& problem, int stage);

// The least number of turns after which all later ones count no more than `share` of the cycle. It is a real
// number, as a discount near 1 makes it huge.
double turns_to_leave(const Cycle& cycle, double share);

// The first `steps` of a repeating problem, as a finite one whose stages are numbered on. Its violation is
// not discounted, and the outcomes of its last stage all have node 0.
Problem unrolled(const Problem& problem, int steps);

}  // namespace pfsddp
