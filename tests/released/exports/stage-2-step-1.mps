* Stage 2, step 1: the least weighted violation.
* Outcome 1 of 3: inflow = 10
* prev(x) is the incoming state x, fixed here at its initial value.
* In a run, it is whatever the stage before passes on.
* under(c) and over(c) say by how much the hard constraint c is violated.
* There are no cuts yet, so future_violation stays at 0.
NAME stage_2_step_1 FREE
ROWS
 N violation
 E water
 E demand
 G river
COLUMNS
 prev(volume) water -1
 volume water 1
 release water 1
 release demand 1
 release river 1
 spill water 1
 spill river 1
 thermal demand 1
 under(river) violation 1
 under(river) river 1
 future_violation violation 1
RHS
 RHS water 10
 RHS demand 100
 RHS river 50
BOUNDS
 FX BOUND prev(volume) 0
 UP BOUND volume 120
ENDATA
