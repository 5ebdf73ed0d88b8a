* The single LP. x@t.n is x in node n of stage t of the scenario tree.
* prev(x) is the initial state.
* under(c) and over(c) say by how much the hard constraint c is violated.
* violation@ is the weighted violation so far. It is held to its least, which pfsddp solved for:
*   worst_budget: at most 80 in every scenario
*   expected_budget: at most 22.222222223 on average
* The nodes, each with its parent, probability and draws:
*   @1.1, 1, inflow = 50
*   @2.1 after @1.1, 0.333333, inflow = 10
*   @2.2 after @1.1, 0.333333, inflow = 50
*   @2.3 after @1.1, 0.333333, inflow = 90
*   @3.1 after @2.1, 0.111111, inflow = 10
*   @3.2 after @2.1, 0.111111, inflow = 50
*   @3.3 after @2.1, 0.111111, inflow = 90
*   @3.4 after @2.2, 0.111111, inflow = 10
*   @3.5 after @2.2, 0.111111, inflow = 50
*   @3.6 after @2.2, 0.111111, inflow = 90
*   @3.7 after @2.3, 0.111111, inflow = 10
*   @3.8 after @2.3, 0.111111, inflow = 50
*   @3.9 after @2.3, 0.111111, inflow = 90
NAME single_lp FREE
ROWS
 N objective
 E water@1.1
 E demand@1.1
 G river@1.1
 E count_violation@1.1
 E water@2.1
 E demand@2.1
 G river@2.1
 E count_violation@2.1
 E water@2.2
 E demand@2.2
 G river@2.2
 E count_violation@2.2
 E water@2.3
 E demand@2.3
 G river@2.3
 E count_violation@2.3
 E water@3.1
 E demand@3.1
 G river@3.1
 E count_violation@3.1
 E water@3.2
 E demand@3.2
 G river@3.2
 E count_violation@3.2
 E water@3.3
 E demand@3.3
 G river@3.3
 E count_violation@3.3
 E water@3.4
 E demand@3.4
 G river@3.4
 E count_violation@3.4
 E water@3.5
 E demand@3.5
 G river@3.5
 E count_violation@3.5
 E water@3.6
 E demand@3.6
 G river@3.6
 E count_violation@3.6
 E water@3.7
 E demand@3.7
 G river@3.7
 E count_violation@3.7
 E water@3.8
 E demand@3.8
 G river@3.8
 E count_violation@3.8
 E water@3.9
 E demand@3.9
 G river@3.9
 E count_violation@3.9
 L worst_budget.1
 L worst_budget.2
 L worst_budget.3
 L worst_budget.4
 L worst_budget.5
 L worst_budget.6
 L worst_budget.7
 L worst_budget.8
 L worst_budget.9
 L expected_budget
COLUMNS
 prev(volume) water@1.1 -1
 volume@1.1 water@1.1 1
 volume@1.1 water@2.1 -1
 volume@1.1 water@2.2 -1
 volume@1.1 water@2.3 -1
 release@1.1 water@1.1 1
 release@1.1 demand@1.1 1
 release@1.1 river@1.1 1
 spill@1.1 water@1.1 1
 spill@1.1 river@1.1 1
 thermal@1.1 objective 50
 thermal@1.1 demand@1.1 1
 under(river)@1.1 river@1.1 1
 under(river)@1.1 count_violation@1.1 1
 violation@1.1 count_violation@1.1 -1
 violation@1.1 count_violation@2.1 1
 violation@1.1 count_violation@2.2 1
 violation@1.1 count_violation@2.3 1
 volume@2.1 water@2.1 1
 volume@2.1 water@3.1 -1
 volume@2.1 water@3.2 -1
 volume@2.1 water@3.3 -1
 release@2.1 water@2.1 1
 release@2.1 demand@2.1 1
 release@2.1 river@2.1 1
 spill@2.1 water@2.1 1
 spill@2.1 river@2.1 1
 thermal@2.1 objective 33.33333333333333
 thermal@2.1 demand@2.1 1
 under(river)@2.1 river@2.1 1
 under(river)@2.1 count_violation@2.1 1
 violation@2.1 count_violation@2.1 -1
 violation@2.1 count_violation@3.1 1
 violation@2.1 count_violation@3.2 1
 violation@2.1 count_violation@3.3 1
 volume@2.2 water@2.2 1
 volume@2.2 water@3.4 -1
 volume@2.2 water@3.5 -1
 volume@2.2 water@3.6 -1
 release@2.2 water@2.2 1
 release@2.2 demand@2.2 1
 release@2.2 river@2.2 1
 spill@2.2 water@2.2 1
 spill@2.2 river@2.2 1
 thermal@2.2 objective 33.33333333333333
 thermal@2.2 demand@2.2 1
 under(river)@2.2 river@2.2 1
 under(river)@2.2 count_violation@2.2 1
 violation@2.2 count_violation@2.2 -1
 violation@2.2 count_violation@3.4 1
 violation@2.2 count_violation@3.5 1
 violation@2.2 count_violation@3.6 1
 volume@2.3 water@2.3 1
 volume@2.3 water@3.7 -1
 volume@2.3 water@3.8 -1
 volume@2.3 water@3.9 -1
 release@2.3 water@2.3 1
 release@2.3 demand@2.3 1
 release@2.3 river@2.3 1
 spill@2.3 water@2.3 1
 spill@2.3 river@2.3 1
 thermal@2.3 objective 33.33333333333333
 thermal@2.3 demand@2.3 1
 under(river)@2.3 river@2.3 1
 under(river)@2.3 count_violation@2.3 1
 violation@2.3 count_violation@2.3 -1
 violation@2.3 count_violation@3.7 1
 violation@2.3 count_violation@3.8 1
 violation@2.3 count_violation@3.9 1
 volume@3.1 water@3.1 1
 release@3.1 water@3.1 1
 release@3.1 demand@3.1 1
 release@3.1 river@3.1 1
 spill@3.1 water@3.1 1
 spill@3.1 river@3.1 1
 thermal@3.1 objective 16.666666666666664
 thermal@3.1 demand@3.1 1
 under(river)@3.1 river@3.1 1
 under(river)@3.1 count_violation@3.1 1
 violation@3.1 count_violation@3.1 -1
 violation@3.1 worst_budget.1 1
 violation@3.1 expected_budget 0.1111111111111111
 volume@3.2 water@3.2 1
 release@3.2 water@3.2 1
 release@3.2 demand@3.2 1
 release@3.2 river@3.2 1
 spill@3.2 water@3.2 1
 spill@3.2 river@3.2 1
 thermal@3.2 objective 16.666666666666664
 thermal@3.2 demand@3.2 1
 under(river)@3.2 river@3.2 1
 under(river)@3.2 count_violation@3.2 1
 violation@3.2 count_violation@3.2 -1
 violation@3.2 worst_budget.2 1
 violation@3.2 expected_budget 0.1111111111111111
 volume@3.3 water@3.3 1
 release@3.3 water@3.3 1
 release@3.3 demand@3.3 1
 release@3.3 river@3.3 1
 spill@3.3 water@3.3 1
 spill@3.3 river@3.3 1
 thermal@3.3 objective 16.666666666666664
 thermal@3.3 demand@3.3 1
 under(river)@3.3 river@3.3 1
 under(river)@3.3 count_violation@3.3 1
 violation@3.3 count_violation@3.3 -1
 violation@3.3 worst_budget.3 1
 violation@3.3 expected_budget 0.1111111111111111
 volume@3.4 water@3.4 1
 release@3.4 water@3.4 1
 release@3.4 demand@3.4 1
 release@3.4 river@3.4 1
 spill@3.4 water@3.4 1
 spill@3.4 river@3.4 1
 thermal@3.4 objective 16.666666666666664
 thermal@3.4 demand@3.4 1
 under(river)@3.4 river@3.4 1
 under(river)@3.4 count_violation@3.4 1
 violation@3.4 count_violation@3.4 -1
 violation@3.4 worst_budget.4 1
 violation@3.4 expected_budget 0.1111111111111111
 volume@3.5 water@3.5 1
 release@3.5 water@3.5 1
 release@3.5 demand@3.5 1
 release@3.5 river@3.5 1
 spill@3.5 water@3.5 1
 spill@3.5 river@3.5 1
 thermal@3.5 objective 16.666666666666664
 thermal@3.5 demand@3.5 1
 under(river)@3.5 river@3.5 1
 under(river)@3.5 count_violation@3.5 1
 violation@3.5 count_violation@3.5 -1
 violation@3.5 worst_budget.5 1
 violation@3.5 expected_budget 0.1111111111111111
 volume@3.6 water@3.6 1
 release@3.6 water@3.6 1
 release@3.6 demand@3.6 1
 release@3.6 river@3.6 1
 spill@3.6 water@3.6 1
 spill@3.6 river@3.6 1
 thermal@3.6 objective 16.666666666666664
 thermal@3.6 demand@3.6 1
 under(river)@3.6 river@3.6 1
 under(river)@3.6 count_violation@3.6 1
 violation@3.6 count_violation@3.6 -1
 violation@3.6 worst_budget.6 1
 violation@3.6 expected_budget 0.1111111111111111
 volume@3.7 water@3.7 1
 release@3.7 water@3.7 1
 release@3.7 demand@3.7 1
 release@3.7 river@3.7 1
 spill@3.7 water@3.7 1
 spill@3.7 river@3.7 1
 thermal@3.7 objective 16.666666666666664
 thermal@3.7 demand@3.7 1
 under(river)@3.7 river@3.7 1
 under(river)@3.7 count_violation@3.7 1
 violation@3.7 count_violation@3.7 -1
 violation@3.7 worst_budget.7 1
 violation@3.7 expected_budget 0.1111111111111111
 volume@3.8 water@3.8 1
 release@3.8 water@3.8 1
 release@3.8 demand@3.8 1
 release@3.8 river@3.8 1
 spill@3.8 water@3.8 1
 spill@3.8 river@3.8 1
 thermal@3.8 objective 16.666666666666664
 thermal@3.8 demand@3.8 1
 under(river)@3.8 river@3.8 1
 under(river)@3.8 count_violation@3.8 1
 violation@3.8 count_violation@3.8 -1
 violation@3.8 worst_budget.8 1
 violation@3.8 expected_budget 0.1111111111111111
 volume@3.9 water@3.9 1
 release@3.9 water@3.9 1
 release@3.9 demand@3.9 1
 release@3.9 river@3.9 1
 spill@3.9 water@3.9 1
 spill@3.9 river@3.9 1
 thermal@3.9 objective 16.666666666666664
 thermal@3.9 demand@3.9 1
 under(river)@3.9 river@3.9 1
 under(river)@3.9 count_violation@3.9 1
 violation@3.9 count_violation@3.9 -1
 violation@3.9 worst_budget.9 1
 violation@3.9 expected_budget 0.1111111111111111
RHS
 RHS water@1.1 50
 RHS demand@1.1 100
 RHS river@1.1 50
 RHS count_violation@1.1 0
 RHS water@2.1 10
 RHS demand@2.1 100
 RHS river@2.1 50
 RHS count_violation@2.1 0
 RHS water@2.2 50
 RHS demand@2.2 100
 RHS river@2.2 50
 RHS count_violation@2.2 0
 RHS water@2.3 90
 RHS demand@2.3 100
 RHS river@2.3 50
 RHS count_violation@2.3 0
 RHS water@3.1 10
 RHS demand@3.1 100
 RHS river@3.1 50
 RHS count_violation@3.1 0
 RHS water@3.2 50
 RHS demand@3.2 100
 RHS river@3.2 50
 RHS count_violation@3.2 0
 RHS water@3.3 90
 RHS demand@3.3 100
 RHS river@3.3 50
 RHS count_violation@3.3 0
 RHS water@3.4 10
 RHS demand@3.4 100
 RHS river@3.4 50
 RHS count_violation@3.4 0
 RHS water@3.5 50
 RHS demand@3.5 100
 RHS river@3.5 50
 RHS count_violation@3.5 0
 RHS water@3.6 90
 RHS demand@3.6 100
 RHS river@3.6 50
 RHS count_violation@3.6 0
 RHS water@3.7 10
 RHS demand@3.7 100
 RHS river@3.7 50
 RHS count_violation@3.7 0
 RHS water@3.8 50
 RHS demand@3.8 100
 RHS river@3.8 50
 RHS count_violation@3.8 0
 RHS water@3.9 90
 RHS demand@3.9 100
 RHS river@3.9 50
 RHS count_violation@3.9 0
 RHS worst_budget.1 80
 RHS worst_budget.2 80
 RHS worst_budget.3 80
 RHS worst_budget.4 80
 RHS worst_budget.5 80
 RHS worst_budget.6 80
 RHS worst_budget.7 80
 RHS worst_budget.8 80
 RHS worst_budget.9 80
 RHS expected_budget 22.222222223
BOUNDS
 FX BOUND prev(volume) 0
 UP BOUND volume@1.1 120
 UP BOUND volume@2.1 120
 UP BOUND volume@2.2 120
 UP BOUND volume@2.3 120
 UP BOUND volume@3.1 120
 UP BOUND volume@3.2 120
 UP BOUND volume@3.3 120
 UP BOUND volume@3.4 120
 UP BOUND volume@3.5 120
 UP BOUND volume@3.6 120
 UP BOUND volume@3.7 120
 UP BOUND volume@3.8 120
 UP BOUND volume@3.9 120
ENDATA
