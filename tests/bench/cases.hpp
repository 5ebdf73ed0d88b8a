// The models that the benchmark runs.
#pragma once

#include <filesystem>

namespace pfsddp::bench {

using Path = std::filesystem::path;

struct Cases {
  Path four_area{};  // Has the param `months`.
  Path history{};    // Has `months` and `first_year`, from 1931 to 2011.
  Path sampled{};    // Has `months` and `years`.
};

// Those in the folder's brazil-4area/ and brazil-2018/.
Cases cases_in(const Path& folder);

// The next two write seeded, made-up systems into a new folder. The same arguments give the same files.

// Four energy reservoirs and 95 thermal units over 120 months. Returns the model.
Path write_four_area(const Path& folder, int outcomes);

// Plants in cascades, 64 in 147 with a reservoir, and hard constraints that dry years cannot meet. Sets no
// `four_area`.
Cases write_plants(const Path& folder, int plants);

// Writes, as `model`, the four-area model with a floor under the reservoirs in the months where `condition`
// holds. A policy can always meet it, by rationing, and the cheapest policy does not.
Path write_with_floor(const Path& model, const Path& four_area, const char* condition);

// Writes, as `model`, the `neutral` one under a risk measure.
Path write_with_risk(const Path& model, const Path& neutral);

}  // namespace pfsddp::bench
