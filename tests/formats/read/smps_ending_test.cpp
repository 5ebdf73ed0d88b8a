// SMPS files without ENDATA: whole ones are read, and cut ones refused.
#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

std::string unended(const std::string& file) {
  return with(file, "ENDATA\n", "");
}

Import shop_ending_in(const std::string& sections) {
  return smps(shop::core, shop::time, "STOCH\n" + sections);
}

const std::string independent_file =
    "INDEP DISCRETE\n B NEED 2 LATE 0.25\n B NEED 4 LATE 0.20\n B NEED 6 LATE 0.55\n";
const std::string blocks_file =
    "BLOCKS DISCRETE\n BL K LATE 0.5\n B NEED 2.0\n Y COST 3.25\n BL K LATE 0.5\n B NEED 6.0\n Y COST 3.75\n";
const std::string scenarios_file =
    "SCENARIOS\n SC S1 ROOT 0.5 LATE\n B NEED 2.0\n Y COST 3.25\n SC S2 ROOT 0.5 LATE\n B NEED 6.0\n Y COST "
    "3.75\n";

TEST_CASE("SMPS: a whole file without ENDATA is read with a warning") {
  for (const Import& imported :
       {smps(unended(shop::core), shop::time, shop::stoch),
        smps(shop::core, unended(shop::time), shop::stoch),
        smps(shop::core, shop::time, unended(shop::stoch)), shop_ending_in(blocks_file),
        shop_ending_in(scenarios_file),
        shop_ending_in("INDEP DISCRETE\n B NEED 2 0.333\n B NEED 6 0.333\n B NEED 6 0.333")}) {
    check_optimum(imported, 6);
    CHECK_HAS(told(imported), "warning[W915]");
  }
}

TEST_CASE("SMPS: a stoch file that is cut at any byte before its last line end is refused") {
  for (const std::string& whole : {independent_file, blocks_file, scenarios_file}) {
    for (std::size_t size = 0; size + 1 < whole.size(); ++size)
      CHECK_FALSE_MESSAGE(shop_ending_in(whole.substr(0, size)).problem, whole.substr(0, size));
    check_optimum(shop_ending_in(whole.substr(0, whole.size() - 1)), 6);
  }
}

TEST_CASE("SMPS: the refusal of a cut file says what is amiss") {
  CHECK_HAS(refusal(shop_ending_in("INDEP DISCRETE\n B NEED 2 0.5\n B NEED 6 0.499\n")),
            "a.sto:4:1: error[E960]: the file ends without `ENDATA`, and looks cut off: the probabilities of "
            "`NEED` add up to 0.999");
  CHECK_HAS(refusal(shop_ending_in(independent_file + "BLOCKS DISCRETE\n")), "the section `BLOCKS` is empty");
  CHECK_HAS(refusal(smps(shop::core.substr(0, shop::core.find("RHS")), shop::time, shop::stoch)),
            "no `RHS` section");
  CHECK_HAS(refusal(smps(shop::core, shop::time.substr(0, shop::time.find("    Y")), shop::stoch)),
            "only one period");
  CHECK_HAS(refusal(smps(shop::core, unended(shop::time), "STOCH\nINDEP\n B NEED 2 THIRD 1\nENDATA")),
            "no period `THIRD`");
}

}  // namespace
}  // namespace pfsddp::testing
