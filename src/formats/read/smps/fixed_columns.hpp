// The fixed layout of MPS records, in which a name may hold spaces.
#pragma once

#include <string_view>
#include <vector>

namespace pfsddp::reader::smps {

inline constexpr std::string_view blanks = " \t\f\v";

// The stretches of a line between white space.
void split_at_blanks(std::string_view line, std::vector<std::string_view>& words);

// Whether a core file has all its records in the fixed columns, and a space in some name. A file in free
// format does not pass by chance, since each of its coefficients would have to stand in columns 25 to 36.
bool has_spaced_names(std::string_view core);

// Joins the words of `line` that share the columns of one name.
void join_spaced_names(std::string_view line, std::vector<std::string_view>& words);

}  // namespace pfsddp::reader::smps
