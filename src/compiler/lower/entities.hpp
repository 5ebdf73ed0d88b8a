// The names of a problem's rows and columns.
#pragma once

#include <string>
#include <vector>

#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// Variable v is entity v. The members of each form follow, in order.
struct Entities {
  std::vector<int> first_of_form{};
  std::vector<const Decision*> decision_of{};  // By variable.
};

Entities number_entities(const Model& model);

// Fills the problem's symbols and entities with all that the model declares.
void name_entities(const Workspace& work, Problem& problem);

}  // namespace pfsddp::compiler
