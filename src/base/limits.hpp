// Sizes past which a model is refused at once, before it exhausts the memory, the stack or the user.
#pragma once

#include <cstddef>

namespace pfsddp::limits {

inline constexpr std::size_t file_bytes = 500'000'000;
inline constexpr std::size_t model_bytes = 50'000'000;
inline constexpr int workbook_bytes = 200'000'000;  // Unpacked, of the parts that one table needs.
inline constexpr int table_cells = 50'000'000;
inline constexpr int table_columns = 100'000;
inline constexpr int title_rows = 100;         // Above a header, and not empty.
inline constexpr int faulty_statements = 100;  // Of one file.
inline constexpr int include_depth = 32;
inline constexpr int nesting = 100;            // Brackets, signs and `if`s inside one another.
inline constexpr int definition_depth = 1000;  // Operations inside one another, through params and exprs.
inline constexpr int index_names = 64;         // In scope at once: a term tracks them in one 64-bit mask.
inline constexpr int set_members = 5'000'000;
inline constexpr double combinations = 1e9;  // That the sums of one statement run through.
inline constexpr int stages = 100'000;
inline constexpr int columns = 10'000'000;  // Of one stage.
inline constexpr int tiers = 1000;          // Different priorities. Each adds two slopes to every cut.
inline constexpr int lag = 10'000;
inline constexpr int outcomes = 100'000;         // Of one stage.
inline constexpr int drawn_values = 20'000'000;  // In all outcomes of one stage.
inline constexpr int transitions = 10'000'000;   // From the nodes of one stage to the outcomes of the next.
inline constexpr double problem_size = 2e8;      // Numbers stored for all stages together.
// After this much work, a total is foreseen from the share that is done, and not waited for.
inline constexpr double work_to_foresee = 1e6;
inline constexpr double magnitude = 1e20;         // LP solvers take anything larger for infinity, or abort.
inline constexpr double coefficient_range = 1e9;  // Only a warning.

}  // namespace pfsddp::limits
