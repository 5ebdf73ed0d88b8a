\ Stage 2, step 2: the best objective within the budget of violation.
\ Outcome 1 of 3: inflow = 10
\ prev(x) is the incoming state x, fixed here at its initial value.
\ In a run, it is whatever the stage before passes on.
\ under(c) and over(c) say by how much the hard constraint c is violated.
\ There are no cuts yet, so nothing lifts future_violation, and future_cost is held at 0.
\ Fix the column budget at the optimum of step 1. Left open, it allows any violation.
Minimize
 objective: 100 thermal + future_cost
Subject To
 water: volume - prev(volume) + release + spill = 10
 demand: release + thermal = 100
 river: release + spill + under(river) >= 50
 within_budget: under(river) + future_violation - budget <= 0
Bounds
 prev(volume) = 0
 0 <= volume <= 120
 release >= 0
 spill >= 0
 thermal >= 0
 under(river) >= 0
 future_violation >= 0
 future_cost = 0
 budget >= 0
End
