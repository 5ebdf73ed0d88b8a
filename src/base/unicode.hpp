// Texts that look the same, made the same. All take and give valid UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp {

// With accents composed (NFC), no-break and thin spaces made plain, and spaces of no width dropped.
std::string normalised(std::string text);

// The same for texts that differ only in letter case.
std::string caseless(std::string_view text);

// The same for texts that differ only in letter case, accents or the width of their characters.
std::string skeleton(std::string_view text);

}  // namespace pfsddp
