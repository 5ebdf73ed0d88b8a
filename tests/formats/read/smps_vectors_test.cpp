// What the core does not use, the stoch file does not change.
#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

// Each second vector would change the optimum.
Import shop_with_spares(const std::string& sections) {
  const std::string core = with(
      with(shop::core, " L  ROOM", " N  SPARE\n L  ROOM"), "ENDATA",
      " RHS ROOM 1\n b ROOM 2\nRANGES\n R ROOM 10\n RANGES ROOM 1\nBOUNDS\n UP S X 9\n UP S2 X 2\nENDATA");
  return smps(core, shop::time, with(shop::stoch, "ENDATA", sections + "\nENDATA"));
}

TEST_CASE("SMPS: stoch entries of an unused vector or objective are left out, with a warning") {
  for (const std::string entry :
       {"UP S2 X 1", "FX s2 X 1", "RHS ROOM 1", "b ROOM 1", "RANGES ROOM 1", "X SPARE 9"}) {
    for (const std::string& sections : {" " + entry + " EARLY 1", "BLOCKS\n BL K EARLY 1\n " + entry,
                                        "SCENARIOS\n SC ONE ROOT 1 EARLY\n " + entry}) {
      const Import imported = shop_with_spares(sections);
      check_optimum(imported, 6);
      CHECK_HAS(told(imported), "warning[W903]: this entry of the");
    }
  }
}

TEST_CASE("SMPS: stoch entries of the first vectors apply") {
  check_optimum(shop_with_spares(" UP S X 5 EARLY 1"), 6.5);
  check_optimum(shop_with_spares(" B ROOM 5 EARLY 1"), 6.5);
  check_optimum(shop_with_spares(" R ROOM 3 EARLY 1"), 7);
  CHECK_HAS(refusal(shop_with_spares(" UP S3 X 5 EARLY 1")), "no vector of bounds `S3`");
}

}  // namespace
}  // namespace pfsddp::testing
