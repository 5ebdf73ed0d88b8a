// The data behind each section of the page. The script of the same name in web/ draws it.
#pragma once

#include <span>

#include "report/html/json.hpp"
#include "report/html/page.hpp"

namespace pfsddp::report::html {

// [file, line] in Page::sources, or null.
Json place_json(const Page& page, const SourceSpan& span);

// The text summary's own sentences or else the failure, then the reasons and the warnings.
Json verdict_json(const Findings& findings, const Page& page);
Json source_json(const Page& page);

// Each is null if the run has nothing of its kind.
Json bounds_json(const Findings& findings);
Json heatmap_json(const Findings& findings, const Page& page);
Json costs_json(const Findings& findings);
Json fans_json(const Findings& findings, const Page& page);
Json futures_json(const Findings& findings, const Page& page, std::size_t room);

}  // namespace pfsddp::report::html
