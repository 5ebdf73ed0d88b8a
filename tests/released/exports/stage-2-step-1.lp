\ Stage 2, step 1: the least weighted violation.
\ Outcome 1 of 3: inflow = 10
\ prev(x) is the incoming state x, fixed here at its initial value.
\ In a run, it is whatever the stage before passes on.
\ under(c) and over(c) say by how much the hard constraint c is violated.
\ There are no cuts yet, so future_violation stays at 0.
Minimize
 violation: under(river) + future_violation
Subject To
 water: volume - prev(volume) + release + spill = 10
 demand: release + thermal = 100
 river: release + spill + under(river) >= 50
Bounds
 prev(volume) = 0
 0 <= volume <= 120
 release >= 0
 spill >= 0
 thermal >= 0
 under(river) >= 0
 future_violation >= 0
End
