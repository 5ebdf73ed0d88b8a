// Sizes past which an imported file is refused, besides those of base/limits.hpp.
#pragma once

namespace pfsddp::limits {

inline constexpr double lattice_bytes = 8e9;   // A lattice is streamed, so `file_bytes` does not bind it.
inline constexpr double inflation = 500;       // Bytes of text for each byte of a gzipped file,
inline constexpr double free_inflation = 2e7;  // once the text is longer than this.
inline constexpr double token_bytes = 1e6;     // Of a line of SMPS; of a JSON value with the space before it.
inline constexpr double json_values = 2e7;     // Of a file that is held whole.
inline constexpr double smps_records = 1e7;    // Of one file.
inline constexpr double lattice_numbers = 4e7;   // Kept of a lattice: equal lists of successors count once.
inline constexpr double imported_names = 5e6;    // Rows and columns of all stages together.
inline constexpr double imported_numbers = 4e7;  // Coefficients and random values of all stages together.
inline constexpr double carried_states = 1e6;    // One for each stage that a value passes on its way.

}  // namespace pfsddp::limits
