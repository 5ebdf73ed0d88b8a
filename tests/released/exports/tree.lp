\ The single LP. x@t.n is x in node n of stage t of the scenario tree.
\ prev(x) is the initial state.
\ under(c) and over(c) say by how much the hard constraint c is violated.
\ violation@ is the weighted violation so far. It is held to its least, which pfsddp solved for:
\   worst_budget: at most 80 in every scenario
\   expected_budget: at most 22.222222223 on average
\ The nodes, each with its parent, probability and draws:
\   @1.1, 1, inflow = 50
\   @2.1 after @1.1, 0.333333, inflow = 10
\   @2.2 after @1.1, 0.333333, inflow = 50
\   @2.3 after @1.1, 0.333333, inflow = 90
\   @3.1 after @2.1, 0.111111, inflow = 10
\   @3.2 after @2.1, 0.111111, inflow = 50
\   @3.3 after @2.1, 0.111111, inflow = 90
\   @3.4 after @2.2, 0.111111, inflow = 10
\   @3.5 after @2.2, 0.111111, inflow = 50
\   @3.6 after @2.2, 0.111111, inflow = 90
\   @3.7 after @2.3, 0.111111, inflow = 10
\   @3.8 after @2.3, 0.111111, inflow = 50
\   @3.9 after @2.3, 0.111111, inflow = 90
Minimize
 objective: 50 thermal@1.1 + 33.33333333333333 thermal@2.1 + 33.33333333333333 thermal@2.2
    + 33.33333333333333 thermal@2.3 + 16.666666666666664 thermal@3.1
    + 16.666666666666664 thermal@3.2 + 16.666666666666664 thermal@3.3
    + 16.666666666666664 thermal@3.4 + 16.666666666666664 thermal@3.5
    + 16.666666666666664 thermal@3.6 + 16.666666666666664 thermal@3.7
    + 16.666666666666664 thermal@3.8 + 16.666666666666664 thermal@3.9
Subject To
 water@1.1: volume@1.1 - prev(volume) + release@1.1 + spill@1.1 = 50
 demand@1.1: release@1.1 + thermal@1.1 = 100
 river@1.1: release@1.1 + spill@1.1 + under(river)@1.1 >= 50
 count_violation@1.1: under(river)@1.1 - violation@1.1 = 0
 water@2.1: volume@2.1 - volume@1.1 + release@2.1 + spill@2.1 = 10
 demand@2.1: release@2.1 + thermal@2.1 = 100
 river@2.1: release@2.1 + spill@2.1 + under(river)@2.1 >= 50
 count_violation@2.1: under(river)@2.1 + violation@1.1 - violation@2.1 = 0
 water@2.2: volume@2.2 - volume@1.1 + release@2.2 + spill@2.2 = 50
 demand@2.2: release@2.2 + thermal@2.2 = 100
 river@2.2: release@2.2 + spill@2.2 + under(river)@2.2 >= 50
 count_violation@2.2: under(river)@2.2 + violation@1.1 - violation@2.2 = 0
 water@2.3: volume@2.3 - volume@1.1 + release@2.3 + spill@2.3 = 90
 demand@2.3: release@2.3 + thermal@2.3 = 100
 river@2.3: release@2.3 + spill@2.3 + under(river)@2.3 >= 50
 count_violation@2.3: under(river)@2.3 + violation@1.1 - violation@2.3 = 0
 water@3.1: volume@3.1 - volume@2.1 + release@3.1 + spill@3.1 = 10
 demand@3.1: release@3.1 + thermal@3.1 = 100
 river@3.1: release@3.1 + spill@3.1 + under(river)@3.1 >= 50
 count_violation@3.1: under(river)@3.1 + violation@2.1 - violation@3.1 = 0
 water@3.2: volume@3.2 - volume@2.1 + release@3.2 + spill@3.2 = 50
 demand@3.2: release@3.2 + thermal@3.2 = 100
 river@3.2: release@3.2 + spill@3.2 + under(river)@3.2 >= 50
 count_violation@3.2: under(river)@3.2 + violation@2.1 - violation@3.2 = 0
 water@3.3: volume@3.3 - volume@2.1 + release@3.3 + spill@3.3 = 90
 demand@3.3: release@3.3 + thermal@3.3 = 100
 river@3.3: release@3.3 + spill@3.3 + under(river)@3.3 >= 50
 count_violation@3.3: under(river)@3.3 + violation@2.1 - violation@3.3 = 0
 water@3.4: volume@3.4 - volume@2.2 + release@3.4 + spill@3.4 = 10
 demand@3.4: release@3.4 + thermal@3.4 = 100
 river@3.4: release@3.4 + spill@3.4 + under(river)@3.4 >= 50
 count_violation@3.4: under(river)@3.4 + violation@2.2 - violation@3.4 = 0
 water@3.5: volume@3.5 - volume@2.2 + release@3.5 + spill@3.5 = 50
 demand@3.5: release@3.5 + thermal@3.5 = 100
 river@3.5: release@3.5 + spill@3.5 + under(river)@3.5 >= 50
 count_violation@3.5: under(river)@3.5 + violation@2.2 - violation@3.5 = 0
 water@3.6: volume@3.6 - volume@2.2 + release@3.6 + spill@3.6 = 90
 demand@3.6: release@3.6 + thermal@3.6 = 100
 river@3.6: release@3.6 + spill@3.6 + under(river)@3.6 >= 50
 count_violation@3.6: under(river)@3.6 + violation@2.2 - violation@3.6 = 0
 water@3.7: volume@3.7 - volume@2.3 + release@3.7 + spill@3.7 = 10
 demand@3.7: release@3.7 + thermal@3.7 = 100
 river@3.7: release@3.7 + spill@3.7 + under(river)@3.7 >= 50
 count_violation@3.7: under(river)@3.7 + violation@2.3 - violation@3.7 = 0
 water@3.8: volume@3.8 - volume@2.3 + release@3.8 + spill@3.8 = 50
 demand@3.8: release@3.8 + thermal@3.8 = 100
 river@3.8: release@3.8 + spill@3.8 + under(river)@3.8 >= 50
 count_violation@3.8: under(river)@3.8 + violation@2.3 - violation@3.8 = 0
 water@3.9: volume@3.9 - volume@2.3 + release@3.9 + spill@3.9 = 90
 demand@3.9: release@3.9 + thermal@3.9 = 100
 river@3.9: release@3.9 + spill@3.9 + under(river)@3.9 >= 50
 count_violation@3.9: under(river)@3.9 + violation@2.3 - violation@3.9 = 0
 worst_budget.1: violation@3.1 <= 80
 worst_budget.2: violation@3.2 <= 80
 worst_budget.3: violation@3.3 <= 80
 worst_budget.4: violation@3.4 <= 80
 worst_budget.5: violation@3.5 <= 80
 worst_budget.6: violation@3.6 <= 80
 worst_budget.7: violation@3.7 <= 80
 worst_budget.8: violation@3.8 <= 80
 worst_budget.9: violation@3.9 <= 80
 expected_budget: 0.1111111111111111 violation@3.1 + 0.1111111111111111 violation@3.2
    + 0.1111111111111111 violation@3.3 + 0.1111111111111111 violation@3.4
    + 0.1111111111111111 violation@3.5 + 0.1111111111111111 violation@3.6
    + 0.1111111111111111 violation@3.7 + 0.1111111111111111 violation@3.8
    + 0.1111111111111111 violation@3.9 <= 22.222222223
Bounds
 prev(volume) = 0
 0 <= volume@1.1 <= 120
 release@1.1 >= 0
 spill@1.1 >= 0
 thermal@1.1 >= 0
 under(river)@1.1 >= 0
 violation@1.1 >= 0
 0 <= volume@2.1 <= 120
 release@2.1 >= 0
 spill@2.1 >= 0
 thermal@2.1 >= 0
 under(river)@2.1 >= 0
 violation@2.1 >= 0
 0 <= volume@2.2 <= 120
 release@2.2 >= 0
 spill@2.2 >= 0
 thermal@2.2 >= 0
 under(river)@2.2 >= 0
 violation@2.2 >= 0
 0 <= volume@2.3 <= 120
 release@2.3 >= 0
 spill@2.3 >= 0
 thermal@2.3 >= 0
 under(river)@2.3 >= 0
 violation@2.3 >= 0
 0 <= volume@3.1 <= 120
 release@3.1 >= 0
 spill@3.1 >= 0
 thermal@3.1 >= 0
 under(river)@3.1 >= 0
 violation@3.1 >= 0
 0 <= volume@3.2 <= 120
 release@3.2 >= 0
 spill@3.2 >= 0
 thermal@3.2 >= 0
 under(river)@3.2 >= 0
 violation@3.2 >= 0
 0 <= volume@3.3 <= 120
 release@3.3 >= 0
 spill@3.3 >= 0
 thermal@3.3 >= 0
 under(river)@3.3 >= 0
 violation@3.3 >= 0
 0 <= volume@3.4 <= 120
 release@3.4 >= 0
 spill@3.4 >= 0
 thermal@3.4 >= 0
 under(river)@3.4 >= 0
 violation@3.4 >= 0
 0 <= volume@3.5 <= 120
 release@3.5 >= 0
 spill@3.5 >= 0
 thermal@3.5 >= 0
 under(river)@3.5 >= 0
 violation@3.5 >= 0
 0 <= volume@3.6 <= 120
 release@3.6 >= 0
 spill@3.6 >= 0
 thermal@3.6 >= 0
 under(river)@3.6 >= 0
 violation@3.6 >= 0
 0 <= volume@3.7 <= 120
 release@3.7 >= 0
 spill@3.7 >= 0
 thermal@3.7 >= 0
 under(river)@3.7 >= 0
 violation@3.7 >= 0
 0 <= volume@3.8 <= 120
 release@3.8 >= 0
 spill@3.8 >= 0
 thermal@3.8 >= 0
 under(river)@3.8 >= 0
 violation@3.8 >= 0
 0 <= volume@3.9 <= 120
 release@3.9 >= 0
 spill@3.9 >= 0
 thermal@3.9 >= 0
 under(river)@3.9 >= 0
 violation@3.9 >= 0
End
