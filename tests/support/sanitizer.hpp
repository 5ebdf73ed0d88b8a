// AddressSanitizer makes a solve several times slower. The longest tests then take fewer or smaller cases,
// which reach the same code.
#pragma once

namespace pfsddp::testing {

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

// A loop over seeds then takes one in this many. It is a prime by which no test chooses its cases. Counts of
// how often each kind of problem was drawn hold only for all the seeds.
inline constexpr int seed_step = is_sanitized ? 13 : 1;
inline constexpr bool takes_every_seed = seed_step == 1;

}  // namespace pfsddp::testing
