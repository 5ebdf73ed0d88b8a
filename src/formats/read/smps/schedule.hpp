// When each random number is drawn, and when it is needed.
#pragma once

#include "formats/read/smps/stoch.hpp"

namespace pfsddp::reader::smps {

// Gives each element its stage, and each distribution its period. A row, or a cost, that holds a number drawn
// after its own period moves to the later one. Refuses an element that two distributions replace.
void schedule(Stoch& stoch, Timeline& time, DiagnosticLog& log);

}  // namespace pfsddp::reader::smps
