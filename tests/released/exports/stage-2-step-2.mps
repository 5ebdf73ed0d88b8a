* Stage 2, step 2: the best objective within the budget of violation.
* Outcome 1 of 3: inflow = 10
* prev(x) is the incoming state x, fixed here at its initial value.
* In a run, it is whatever the stage before passes on.
* under(c) and over(c) say by how much the hard constraint c is violated.
* There are no cuts yet, so nothing lifts future_violation, and future_cost is held at 0.
* Fix the column budget at the optimum of step 1. Left open, it allows any violation.
NAME stage_2_step_2 FREE
ROWS
 N objective
 E water
 E demand
 G river
 L within_budget
COLUMNS
 prev(volume) water -1
 volume water 1
 release water 1
 release demand 1
 release river 1
 spill water 1
 spill river 1
 thermal objective 100
 thermal demand 1
 under(river) river 1
 under(river) within_budget 1
 future_violation within_budget 1
 future_cost objective 1
 budget within_budget -1
RHS
 RHS water 10
 RHS demand 100
 RHS river 50
 RHS within_budget 0
BOUNDS
 FX BOUND prev(volume) 0
 UP BOUND volume 120
 FX BOUND future_cost 0
ENDATA
