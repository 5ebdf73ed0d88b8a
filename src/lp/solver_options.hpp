// What the owner of a Solver may choose, or tell it about its program. None of it changes an optimum.
#pragma once

#include <functional>
#include <vector>

namespace pfsddp::lp {

struct SolverOptions {
  bool keep_factorization = true;
  bool warm_simplex = true;  // Go on from the last optimum with warm_simplex.hpp, and not with Clp.
  // Nearly every column is free of cost, so most feasible bases are optimal. Perturbed costs would single one
  // out, which takes more pivots to reach. So they are only a last resort against cycling.
  bool expects_ties = false;
  std::function<bool()> stop{};  // Polled between pivots.
  // Columns that measure by how much a row is violated. Each is the last term of the first row that holds it,
  // which is never removed, and nothing is gained by raising it further. See presolved_simplex.hpp.
  std::vector<int> slacks{};
};

}  // namespace pfsddp::lp
