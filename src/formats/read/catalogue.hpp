// The wording of everything that can be wrong with an imported file, in the manner of base/catalogue.hpp.
#pragma once

#include "base/catalogue.hpp"

namespace pfsddp::reader::flaw {

// Files, limits and the command line.
inline constexpr Mistake unreadable{"E901", "cannot read `{0}`: {1}",
                                    "check the path, and that the file is whole"};
inline constexpr Mistake archive{"E902", "this is a {0} archive, and not the problem itself",
                                 "unpack it with `{1}`, and name one of the files in it"};
inline constexpr Mistake no_companion{"E903", "found no {0} file to go with this one",
                                      "put it in the same folder, as `{1}`{2}"};
inline constexpr Mistake several_companions{"E904", "several {0} files go with this one: {1}", "{2}"};
inline constexpr Mistake over_limit{"E905", "too many {0}: {1}, and the limit is {2}",
                                    "check that the file is sound, or make the problem smaller"};
inline constexpr Mistake too_many_outcomes{
    "E905", "too many {0}: {1}, and the limit is {2}",
    "independent draws multiply: solve a sample of the outcomes with --samples N, such as --samples 200"};
inline constexpr Mistake out_of_memory{"E906", "there is not enough memory to read this problem",
                                       "make the problem smaller, or allow more memory"};
inline constexpr Mistake only_for_models{"E907", "{0} is for a .sddp model, and `{1}` is an imported problem",
                                         "{2}"};
inline constexpr Mistake only_for_imports{"E908", "{0} is for {1}, which `{2}` is not", "{3}"};
inline constexpr Mistake bad_weight{"E909", "--hard {0}: the weight must be a number from 1e-20 to 1e20",
                                    "write PATTERN or PATTERN=WEIGHT, such as `demand*=2`"};
inline constexpr Mistake no_match{"E910", "--hard {0}: no row has such a name",
                                  "`*` stands for any text, and `?` for one character; the rows are: {1}"};
inline constexpr Mistake named_twice{"E911", "{0} names the {1} file, and so does `{2}`",
                                     "give the stoch file in its place"};
inline constexpr Mistake sampled_nodes{"E912", "--samples leaves out nodes that --validation may need",
                                       "train on more samples, or on all outcomes"};
inline constexpr Mistake bad_list{"E913", "this list names {0}",
                                  "list one core, one time and one stoch file, each on a line of its own"};

// Any format.
inline constexpr Mistake random_integrality{
    "E920", "the bound type `{0}` would make `{1}` integer in only some outcomes",
    "make it integer in the core file, and draw its bounds with `UP`, `LO` or `FX`"};
inline constexpr Mistake unsupported{"E921", "{0} `{1}` is not supported", "what can be read here is: {2}"};
inline constexpr Mistake unknown_name{"E922", "there is no {0} `{1}`",
                                      "check its spelling, and that the files belong together"};
inline constexpr Mistake repeated{"E923", "the {0} `{1}` is given twice", "remove or rename one of the two"};
inline constexpr Mistake unusable_number{"E924", "{0} is {1}, and its size must be below 1e20",
                                         "change its unit; only a bound that sets no limit may be larger"};
inline constexpr Mistake crossed_bounds{"E925", "no value fits the bounds of `{0}`: from {1} to {2}",
                                        "correct one of the two"};
inline constexpr Mistake bad_probability{"E926", "a probability is from 0 to 1, and this is {0}",
                                         "correct it"};
inline constexpr Mistake bad_total{"E927", "the probabilities of {0} add up to {1:.8g}",
                                   "make them add up to 1"};
inline constexpr Mistake empty{"E928", "the file has no {0}", "check that it is the right file, and whole"};

// JSON.
inline constexpr Mistake bad_json{"E940", "this is not valid JSON: {0}", "check that the file is whole"};
inline constexpr Mistake wrong_type{"E941", "expected {0}{1}, found {2}", "write {0} here"};
inline constexpr Mistake missing_key{"E942", "this object lacks the key `{0}`", "add it"};

// StochOptFormat.
inline constexpr Mistake endless_cycle{
    "E950", "this cycle is never left: `{0}` leads back to `{1}`, and no path from there ends",
    "let the successors of one of its nodes add up to less than 1, which is the discount"};
inline constexpr Mistake rare_end{"E950", "the paths from `{0}` end too rarely to give the cycle a discount",
                                  "let the successors of more of its nodes add up to less than 1"};
inline constexpr Mistake nonlinear{"E951", "nonlinear terms are not supported: `{0}` times `{1}`",
                                   "in a product, one factor must be a random variable"};
inline constexpr Mistake mixed_senses{"E952", "one subproblem minimises, and another maximises",
                                      "negate the objective of one of them"};
inline constexpr Mistake two_roles{"E953", "`{0}` is an incoming state, and also {1}",
                                   "give each role a variable of its own"};
inline constexpr Mistake state_not_passed{"E954", "the state `{0}` gets no value from {1}",
                                          "add it to the `state_variables` there"};
inline constexpr Mistake missing_value{"E955", "the random variable `{0}` gets no value here",
                                       "give it one in each `support`"};
inline constexpr Mistake off_the_graph{"E956", "the graph does not reach the node `{0}` in step {1}",
                                       "a scenario starts after the root, and lists one node for each stage"};

// SMPS.
inline constexpr Mistake truncated{"E960", "the file ends without `ENDATA`, and looks cut off: {0}",
                                   "get the whole file; if this is all of it, add the line `ENDATA`"};
inline constexpr Mistake bad_record{
    "E961", "expected {0}",
    "spaces separate fields, unless the whole core file keeps to the fixed columns of MPS"};
inline constexpr Mistake not_a_number{"E962", "expected a number, found `{0}`",
                                      "write it as in `-1.5` or `2e3`"};
inline constexpr Mistake period_order{"E963", "the period `{0}` starts before the one above it",
                                      "list the periods in the order of the core's rows and columns"};
inline constexpr Mistake no_period{"E964", "the {0} `{1}` is in no period", "list it in the time file"};
inline constexpr Mistake reaches_ahead{
    "E965", "the row `{0}` of period `{1}` holds the column `{2}` of the later period `{3}`",
    "constraints on an expectation are not supported; otherwise, move the row to the later period"};
inline constexpr Mistake known_too_late{"E966", "`{0}` is needed in period `{1}`, but is only drawn in `{2}`",
                                        "draw it, or let the scenario branch, in the earlier period"};
inline constexpr Mistake drawn_twice{"E967", "`{0}` is set by two independent distributions",
                                     "remove one, or use `ADD` for both"};
inline constexpr Mistake two_periods{"E968", "`{0}` is drawn in period `{1}` above, and in `{2}` here",
                                     "give each period a distribution of its own"};

// MSPFormat.
inline constexpr Mistake skipped_stage{"E980", "the node `{0}` of stage {1} leads to `{2}` of stage {3}",
                                       "an arc goes to the next stage; for a cycle, use StochOptFormat"};
inline constexpr Mistake dead_end{
    "E981", "the node `{0}` of stage {1} has no successor, but the problem goes on to stage {2}",
    "check that the lattice belongs to this problem"};

inline constexpr Mistake rescaled{"W901", "the probabilities of {0} add up to {1:.8g}, and are rescaled to 1",
                                  "other solvers may use them as written, and then report another optimum"};
inline constexpr Mistake guessed_companion{"W902", "no {0} file has this file's name, so `{1}` is read",
                                           "to choose another, give it the same name{2}"};
inline constexpr Mistake not_read{"W903", "{0} is not read", "{1}"};
inline constexpr Mistake negative_upper{
    "W904", "`{0}` has a negative upper bound and no lower one, so it has no lower limit",
    "add an `LO` or `MI` record to say what is meant"};
inline constexpr Mistake other_period{"W905", "`{0}` belongs to period `{1}`, but becomes known in `{2}`",
                                      "it is read as written; if that is not meant, correct the period"};
inline constexpr Mistake shared_start{"W906", "this names the first period, but changes nothing in it",
                                      "the first period's decisions are taken before it is known"};
inline constexpr Mistake value_replaced{"W907", "`{0}` gets two values in one outcome, and the last is used",
                                        "remove one of them"};
inline constexpr Mistake taken_as_zero{"W908", "the node `{0}` has no value for `{1}`, which is read as 0",
                                       "add it to the node's `state`"};
inline constexpr Mistake equal_weights{"W909",
                                       "the scenarios' probabilities are not used: each counts the same",
                                       "weigh the results by scenario, which --out writes"};
inline constexpr Mistake taken_as_rhs{"W910", "`{0}` is no column, and is read as the right-hand side",
                                      "name the vector in the core's `RHS` section"};
inline constexpr Mistake taken_as_second{"W911", "there is no period `{0}`, so the second, `{1}`, is taken",
                                         "call it as the time file does"};
inline constexpr Mistake sense_in_remark{"W912", "this speaks of a maximum, but the objective is minimised",
                                         "add the section `OBJSENSE`, with `MAX` or `MIN`"};
inline constexpr Mistake column_and_vector{"W913",
                                           "`{0}` names a column and a vector, and is read as the column",
                                           "give the vector another name in both files"};
inline constexpr Mistake huge_bound{"W914", "`{0}` has a bound of size {1:g}, which can harm the solve",
                                    "if it stands for no limit, remove it; otherwise choose a larger unit"};
inline constexpr Mistake no_endata{
    "W915", "the file ends without `ENDATA`, and is read as it stands",
    "check that nothing is missing after this line, and add the line `ENDATA`"};
inline constexpr Mistake tilted{
    "W916",
    "the cycle has no discount that its nodes share, so some count as rarer and dearer: `{0}` by a factor of "
    "{1:.4g}",
    "the decisions and the expected totals are the file's, but chances, other means and the costs of single "
    "stages and scenarios are not; to avoid this, let every node of one stage go on with a chance below 1"};
inline constexpr Mistake taken_as_binary{
    "W917", "the integer column `{0}` has no bounds, and is read as binary{1}",
    "solvers differ in this: give it a `BV` record, or a `PL` record if it has no upper limit"};

// What fills the blanks that hold a whole sentence.
inline constexpr std::string_view name_the_stoch = "name the stoch file in place of this one";
inline constexpr std::string_view keep_one =
    "give the right one the name of this file, and move the others away";
inline constexpr std::string_view or_name_it = ", or name it with --{0}";
inline constexpr std::string_view drop_it = "drop it";
inline constexpr std::string_view no_params =
    "an imported problem has no params: change the number in its file";
inline constexpr std::string_view no_draws =
    "drop it to sample scenarios, or use --validation for those of a StochOptFormat file";
inline constexpr std::string_view write_hard = "in a model, write `hard` in place of `constraint`";
inline constexpr std::string_view use_scenarios =
    "drop it; for a .sddp model, --scenarios runs those of a CSV file";
inline constexpr std::string_view first_vector = "only the first vector of a section counts";
inline constexpr std::string_view first_objective = "only the objective counts among the rows of type N";
inline constexpr std::string_view make_comment = "remove it, or start its lines with `*`";
inline constexpr std::string_view no_such_key = "MSPFormat is not known to have it";
inline constexpr std::string_view no_way_there = "no path leads there from the root";
inline constexpr std::string_view own_key = "it is no part of StochOptFormat";
inline constexpr std::string_view longer_lattice = "the problem has no variables there";

}  // namespace pfsddp::reader::flaw
