// AddressSanitizer makes a solve several times slower. The longest tests then take fewer or smaller cases,
// which reach the same code.
#pragma once

namespace pfsddp::testing {

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

}  // namespace pfsddp::testing
