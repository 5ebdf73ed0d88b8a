// Imports from text, and small problems in each format for tests to vary.
#pragma once

#include <string>

#include "formats/read/read.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {

// The files are called a.cor, a.tim, a.sto, a.sof.json, a.problem.json and a.lattice.json.
Import smps(const std::string& core, const std::string& time, const std::string& stoch,
            const ImportOptions& options = {});
Import sof(const std::string& file, const ImportOptions& options = {});
Import msp(const std::string& problem, const std::string& lattice, const ImportOptions& options = {});

// All diagnostics, as a terminal shows them.
std::string told(const Import& imported);

// The same, after checking that there is no problem.
std::string refusal(const Import& imported);

// Checks that training and the extensive form both find it.
void check_optimum(const Import& imported, double optimum);

// `part` must occur in `text`. Only the first is replaced.
std::string with(std::string text, const std::string& part, const std::string& replacement);

// Buy X at 1. Then meet a demand of 2 or 6, equally likely, from X or with Y at 3. The optimum is 6, at X
// = 6.
namespace shop {

extern const std::string core, time, stoch;
extern const std::string graph;
extern const std::string problem, lattice;

}  // namespace shop
}  // namespace pfsddp::testing
